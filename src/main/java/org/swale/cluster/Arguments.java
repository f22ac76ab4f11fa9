package org.swale.cluster;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.swale.scoring.Matrices;
import org.swale.support.CacheFolder;
import org.swale.support.SwaleException;

/**
 * A command line, with the content of the small files that its options name, so that executors need not reach those.
 *
 * @param files by the names that the command line gives them
 */
record Arguments(List<String> words, Map<String, byte[]> files) implements Serializable {
    private static final List<String> FILE_OPTIONS = List.of("--matrix", "--pssm", "--kernel-binary", "--gap-table");

    /** The same command line with its files, as far as the reader finds them. */
    Arguments withFiles(Function<String, Optional<byte[]>> reader) {
        Map<String, byte[]> found = new HashMap<>();
        renamed(name -> {
            reader.apply(name).ifPresent(content -> found.put(name, content));
            return name;
        });
        return new Arguments(List.copyOf(words), found);
    }

    /** The command line for this machine. A file that has no name here gets a temporary copy. */
    List<String> localised(Function<String, Optional<String>> localName) {
        return renamed(name -> {
            byte[] content = files.get(name);
            return content == null ? name : localName.apply(name).orElseGet(() -> copy(name, content));
        });
    }

    private static String copy(String name, byte[] content) {
        Path file = CacheFolder.temporary().resolve(new File(name).getName());
        try {
            return Files.write(file, content).toString();
        } catch (IOException failure) {
            throw SwaleException.of(file, failure);
        }
    }

    private List<String> renamed(UnaryOperator<String> rename) {
        List<String> changed = new ArrayList<>(words);
        for (int i = 0; i < words.size(); i++) {
            String[] parts = words.get(i).split("=", 2);
            if (FILE_OPTIONS.contains(parts[0]) && (parts.length == 2 || i + 1 < words.size())) {
                String value = parts.length == 2 ? parts[1] : words.get(++i);
                if (!(parts[0].equals("--matrix") && Matrices.isBuiltIn(value))) {
                    changed.set(i, (parts.length == 2 ? parts[0] + "=" : "") + rename.apply(value));
                }
            }
        }
        return changed;
    }
}
