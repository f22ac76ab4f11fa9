package org.swale.database.blast;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.zip.DataFormatException;
import org.jspecify.annotations.Nullable;
import org.swale.io.text.Titles;

/** Decodes a record's header, which is a Blast-def-line-set in ASN.1's basic encoding. */
final class BlastHeader {
    /** The FASTA prefix of each choice of Seq-id. */
    static final List<String> KINDS = List.of(
            "lcl", "bbs", "bbm", "gim", "gb", "emb", "pir", "sp", "pat", "ref", "gnl", "gi", "dbj", "prf", "pdb", "tpg",
            "tpe", "tpd", "gpp", "nat");

    private static final int CONSTRUCTED = 0x20;
    private static final int FIELD = 0xa0;
    private static final int INTEGER = 2;
    private static final int MAX_DEPTH = 32;
    private static final Node ABSENT = new Node(0, List.of(), 0, 0);

    private final byte[] bytes;
    private int at;

    /** A value: either its parts, or a stretch of the bytes. */
    private record Node(int tag, List<Node> parts, int from, int to) {
        Node first() {
            return parts.isEmpty() ? ABSENT : parts.get(0);
        }

        /** The value of a numbered field of this sequence. */
        Node field(int number) {
            for (Node part : parts) {
                if (part.tag == FIELD + number) {
                    return part.first();
                }
            }
            return ABSENT;
        }
    }

    private BlastHeader(byte[] bytes) {
        this.bytes = bytes;
    }

    /** An id as BLAST's {@code sacc} shows it. Of a definition's ids, BLAST shows the one with the highest rank. */
    private record Accession(String name, String version, int rank) {}

    /** The record's definitions, of which there is at least one, or null if the bytes are damaged. */
    static @Nullable List<Definition> definitions(byte[] bytes) {
        try {
            return new BlastHeader(bytes).definitions();
        } catch (DataFormatException damaged) {
            return null;
        }
    }

    private List<Definition> definitions() throws DataFormatException {
        if (next() != 0x30) {
            throw new DataFormatException();
        }
        length();
        List<Definition> all = new ArrayList<>(1);
        do {
            all.add(definition(value(0)));
        } while (at < bytes.length && bytes[at] != 0);
        return all;
    }

    private Definition definition(Node line) throws DataFormatException {
        List<Node> ids = line.field(1).parts();
        if (ids.isEmpty()) {
            throw new DataFormatException();
        }
        String description = text(line.field(0));
        if (ids.get(0).tag() == FIELD + KINDS.indexOf("gnl")
                && text(ids.get(0).first().field(0)).equals("BL_ORD_ID")) {
            String ordinal =
                    "gnl|BL_ORD_ID|".concat(text(ids.get(0).first().field(1).first()));
            return new Definition("", ordinal, description, "", "", List.of(), taxids(line));
        }
        StringJoiner id = new StringJoiner("|");
        List<String> keys = new ArrayList<>(2);
        Accession best = new Accession("", "", -1);
        for (Node one : ids) {
            id.add(id(one, ids.size() == 1));
            Accession accession = accession(one);
            keys.add(one.tag() == FIELD + KINDS.indexOf("gi") ? "gi|" + accession.name() : accession.name());
            if (!accession.version().isEmpty()) {
                keys.add(accession.name() + "." + accession.version());
            }
            best = accession.rank() > best.rank() ? accession : best;
        }
        String seqId = ids.size() == 1 && ids.get(0).tag() != FIELD + KINDS.indexOf("lcl")
                ? id(ids.get(0), false)
                : id.toString();
        return new Definition(id.toString(), seqId, description, best.name(), best.version(), keys, taxids(line));
    }

    /** A definition has one taxon, and a protein that many organisms share lists theirs in a further field. */
    private List<Integer> taxids(Node line) {
        List<Integer> taxids = new ArrayList<>(1);
        for (Node leaf : line.field(4).parts()) {
            taxids.add((int) number(leaf));
        }
        int own = (int) number(line.field(2));
        if (own != 0 || taxids.isEmpty()) {
            taxids.add(own);
        }
        return taxids;
    }

    private Accession accession(Node choice) {
        Node id = choice.first();
        return switch (KINDS.get(choice.tag() - FIELD)) {
            case "gi" -> new Accession(text(id), "", 0);
            case "bbs", "bbm" -> new Accession(text(id), "", 1);
            case "gim" -> new Accession(text(id.field(0)), "", 1);
            case "lcl" -> new Accession(text(id.first()), "", 1);
            case "gnl" ->
                new Accession(text(id.field(0)) + ":" + text(id.field(1).first()), "", 1);
            case "pat" ->
                new Accession(
                        text(id.field(1).field(0)) + text(id.field(1).field(1).first()) + "_" + text(id.field(0)),
                        "",
                        2);
            case "pdb" -> new Accession(structure(id, true), "", 2);
            default -> new Accession(text(id.field(id.field(1).equals(ABSENT) ? 0 : 1)), text(id.field(3)), 2);
        };
    }

    /** An id that stands alone is written as NCBI's FASTA files write it, without its prefix. */
    private String id(Node choice, boolean alone) throws DataFormatException {
        if (choice.tag() < FIELD || choice.tag() >= FIELD + KINDS.size()) {
            throw new DataFormatException();
        }
        String kind = KINDS.get(choice.tag() - FIELD);
        Node id = choice.first();
        return switch (kind) {
            case "lcl" -> (alone ? "" : "lcl|") + text(id.first());
            case "bbs", "bbm", "gi" -> kind + "|" + text(id);
            case "gim" -> "gim|" + text(id.field(0));
            case "gnl" -> "gnl|" + text(id.field(0)) + "|" + text(id.field(1).first());
            case "pat" -> {
                Node number = id.field(1).field(1);
                yield (number.tag() == FIELD ? "pat|" : "pgp|")
                        + text(id.field(1).field(0)) + "|" + text(number.first()) + "|" + text(id.field(0));
            }
            case "pdb" -> structure(id, alone);
            default -> textId(kind, id, alone);
        };
    }

    private String structure(Node id, boolean alone) {
        String chain = text(id.field(3));
        if (chain.isEmpty() && number(id.field(1)) > ' ') {
            chain = String.valueOf((char) number(id.field(1)));
        }
        String molecule = text(id.field(0));
        return !alone ? "pdb|" + molecule + "|" + chain : chain.isEmpty() ? molecule : molecule + "_" + chain;
    }

    private String textId(String kind, Node id, boolean alone) {
        String name = text(id.field(0));
        String version = text(id.field(3));
        String accession = text(id.field(1)) + (version.isEmpty() ? "" : "." + version);
        if (alone && name.isEmpty()) {
            return accession;
        }
        return (text(id.field(2)).equals("unreviewed") ? "tr" : kind) + "|" + accession + "|" + name;
    }

    private String text(Node node) {
        return node.tag() == INTEGER ? Long.toString(number(node)) : Titles.decode(bytes, node.from(), node.to());
    }

    private long number(Node node) {
        long value = node.from() < node.to() && bytes[node.from()] < 0 ? -1 : 0;
        for (int i = node.from(); i < node.to(); i++) {
            value = value << 8 | (bytes[i] & 0xff);
        }
        return value;
    }

    private Node value(int depth) throws DataFormatException {
        int tag = next();
        int length = length();
        if ((tag & CONSTRUCTED) == 0) {
            if (length < 0) {
                throw new DataFormatException();
            }
            at += length;
            return new Node(tag, List.of(), at - length, at);
        }
        if (depth == MAX_DEPTH) {
            throw new DataFormatException();
        }
        List<Node> parts = new ArrayList<>(3);
        for (int end = at + length; length < 0 ? !skipEndMark() : at < end; ) {
            parts.add(value(depth + 1));
        }
        return new Node(tag, parts, 0, 0);
    }

    private boolean skipEndMark() {
        boolean found = at + 1 < bytes.length && bytes[at] == 0 && bytes[at + 1] == 0;
        at += found ? 2 : 0;
        return found;
    }

    /** A value's length, or -1 if two zeros mark its end. */
    private int length() throws DataFormatException {
        long length = next();
        if (length == 0x80) {
            return -1;
        }
        if (length > 0x80) {
            int digits = (int) length - 0x80;
            for (length = 0; digits > 0 && length <= bytes.length; digits--) {
                length = length << 8 | next();
            }
        }
        if (length > bytes.length - at) {
            throw new DataFormatException();
        }
        return (int) length;
    }

    private int next() throws DataFormatException {
        if (at == bytes.length) {
            throw new DataFormatException();
        }
        return bytes[at++] & 0xff;
    }
}
