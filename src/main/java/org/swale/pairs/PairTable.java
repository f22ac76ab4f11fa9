package org.swale.pairs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.regex.Pattern;

/** Finds the two ids on each line of a pair list, which may be the table of BLAST, DIAMOND or MMseqs2, or PAF. */
final class PairTable {
    /** MMseqs2's names for the two columns. Sequences are often named so too. */
    static final List<String> DOUBTFUL_HEADER = List.of("query", "target");

    /** PAF has at least this many columns, with a strand in the fifth and the target's id in the sixth. */
    private static final int PAF_COLUMNS = 12;

    private static final Set<String> QUERY_NAMES = Set.of("qseqid", "qaccver", "qacc", "query");
    private static final Set<String> TARGET_NAMES = Set.of("sseqid", "saccver", "sacc", "subject", "target");
    private static final Set<String> OTHER_NAMES =
            Set.of("fident", "pident", "alnlen", "evalue", "bits", "bitscore", "score", "qstart", "qlen", "qcov");

    /** The start of a row of BLAST's format 10, whose later columns may have spaces. */
    private static final Pattern COMMA_ROW = Pattern.compile("[^,]+,[^,]+,[\\d.]+,.*");

    private int queryColumn;
    private int targetColumn = 1;

    /** The query's id and the target's; none if the line lists no pair, and fewer than two if it is malformed. */
    List<String> ids(String line) {
        if (line.startsWith("#") || line.equals("Search has CONVERGED!")) {
            return List.of();
        }
        List<String> words = words(line);
        if (words.size() < 2) {
            return List.of(line);
        }
        if (readHeader(words)) {
            return List.of();
        }
        // For a query with no target, PAF has * as the strand and DIAMOND has it as the target.
        if (words.size() >= PAF_COLUMNS && List.of("+", "-", "*").contains(words.get(4)) && isCount(words.get(1))) {
            return words.get(4).equals("*") ? List.of() : List.of(words.get(0), words.get(5));
        }
        if (words.size() <= Math.max(queryColumn, targetColumn)) {
            return List.of(line);
        }
        return words.get(targetColumn).equals("*")
                ? List.of()
                : List.of(words.get(queryColumn), words.get(targetColumn));
    }

    private static boolean isCount(String word) {
        return word.chars().allMatch(Character::isDigit);
    }

    private List<String> words(String line) {
        List<String> words = new ArrayList<>();
        // Where a header has placed the ids further right, a title before them may have spaces.
        boolean byTabs = Math.max(queryColumn, targetColumn) > 1 && line.indexOf('\t') >= 0;
        for (StringTokenizer tokens = new StringTokenizer(line, byTabs ? "\t" : " \t\f"); tokens.hasMoreTokens(); ) {
            words.add(tokens.nextToken());
        }
        if (words.size() == 1
                || (words.size() > 1
                        && line.indexOf('\t') < 0
                        && COMMA_ROW.matcher(words.get(0)).matches())) {
            words = new ArrayList<>(Arrays.asList(line.split(words.get(0).indexOf(',') >= 0 ? "," : ";", 0)));
        }
        if (words.size() > 1 && isQuoted(words.get(0)) && isQuoted(words.get(1))) {
            words.replaceAll(word -> isQuoted(word) ? word.substring(1, word.length() - 1) : word);
        }
        return words;
    }

    private static boolean isQuoted(String word) {
        return word.length() > 2 && word.startsWith("\"") && word.endsWith("\"");
    }

    /** If the words are the names of columns, takes the places of the ids from them and returns true. */
    private boolean readHeader(List<String> words) {
        int query = indexOf(QUERY_NAMES, words);
        int target = query < 0 ? -1 : indexOf(TARGET_NAMES, words);
        if (target < 0) {
            return false;
        }
        boolean couldBeIds =
                words.get(query).equals("query") && !words.get(target).matches("s(seqid|acc.*)");
        if (couldBeIds && indexOf(OTHER_NAMES, words) < 0) {
            return false;
        }
        queryColumn = query;
        targetColumn = target;
        return true;
    }

    private static int indexOf(Set<String> names, List<String> words) {
        for (int i = 0; i < words.size(); i++) {
            if (names.contains(words.get(i))) {
                return i;
            }
        }
        return -1;
    }
}
