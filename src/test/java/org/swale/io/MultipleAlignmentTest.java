package org.swale.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.swale.support.SwaleException;

class MultipleAlignmentTest {
    @TempDir
    Path folder;

    private MultipleAlignment read(String text) throws IOException {
        return MultipleAlignment.read(Files.writeString(
                folder.resolve("family"), text.replace('/', '\n').replace("END", "//")));
    }

    private static List<String> rows(MultipleAlignment alignment) {
        return alignment.rows().stream()
                .map(row -> row.from() + " " + new String(row.letters(), StandardCharsets.US_ASCII))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ">q/-MKV--LWEF/>a/GMRVPPL-EF/>b/---I--LW--/>c/G---------/",
                ">q/-mkv--/lwef/>a/gmrvppl-ef/>b/---i--lw--/>c/g---------/",
                ">q/.MKV..LWEF/>a/gMRVppL-EF/>b/.--I..LW--/>c/g---..----/",
                "#7\t1/>ss_pred/CCHHHHC/>ss_conf/9876543/>q/MKVLWEF/>a/gMRVppL-EF/>b/--ILW--/>c/g-------/\0",
                "# STOCKHOLM 1.0/q .MKV./a gMRVp/b .--I./c g---./#=GC RF .xxx.//q .LWEF/a pL-EF/b .LW--/c .----/END/",
                "CLUSTAL W//q -MKV--L/a GMRVPPL/b ---I--L/c G------/     *//q WEF/a -EF/b W--/c ---/",
                "4 10/q         -MKV--LWEF/a         GMRVPPL-EF/b         ---I--LW--/c         G---------/"
            })
    void everyFormatGivesTheSameRowsInTheColumnsOfTheFirst(String text) throws IOException {
        MultipleAlignment alignment = read(text);
        assertThat(alignment.query().id()).isEqualTo("q");
        assertThat(alignment.query().letters()).isEqualTo("MKVLWEF");
        assertThat(rows(alignment)).containsExactly("0 MRVppL-EF", "2 ILW");
    }

    @Test
    void theQuerysOwnInsertionsAreColumnsAndItsFinalStopIsNot() throws IOException {
        MultipleAlignment alignment = read(">q/MKvlWE*/>a/MRW?A/");
        assertThat(alignment.query().letters()).isEqualTo("MKVLWE");
        assertThat(rows(alignment)).containsExactly("0 MR--WX");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                ">q/MKVL/>a/MKV/ | line 3: the row 'a' is not as long as the first",
                ">q/MKVL/>a/MKVLW/ | line 3: the row 'a' is not as long as the first",
                ">q/----/>a/MKVL/ | the first row is the query, but it has no residues",
                ">q/MKVL/>a/MK%L/ | '%', in the FASTA or A3M row 'a', is not a residue",
                "@q/ACGT/+/IIII/ | line 1: this is not an alignment",
                "MKVLWEF/ | this is not an alignment",
                "# STOCKHOLM 1.0/q MK/END/# STOCKHOLM 1.0/r MK/END/ | line 4: a second alignment starts here"
            })
    void refusesByPlaceAndCause(String text, String message) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(SwaleException.class).hasMessageContaining(message);
    }
}
