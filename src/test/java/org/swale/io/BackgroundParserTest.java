package org.swale.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.swale.sequence.Alphabet;
import org.swale.sequence.Sequence;
import org.swale.support.Listener;

@Timeout(60)
class BackgroundParserTest {
    private final PipedOutputStream keyboard = new PipedOutputStream();
    private SequenceReader reader;

    @BeforeEach
    void open() throws IOException {
        reader = SequenceReader.openLive(new PipedInputStream(keyboard), "pipe", Listener.SILENT);
    }

    @AfterEach
    void close() {
        reader.close();
    }

    private void type(String text) throws IOException {
        keyboard.write(text.getBytes(StandardCharsets.UTF_8));
        keyboard.flush();
    }

    @Test
    void aRecordEndsAtTheNextHeaderAtABlankLineAndAtTheEnd() throws IOException {
        type(">a\nMKV\n");
        assertThat(reader.ready()).isFalse();
        type("LE\n>b\nWW");
        assertThat(reader.guess().likely()).isEqualTo(Alphabet.PROTEIN);
        assertThat(reader.ready()).isTrue();
        assertThat(reader.next()).isEqualTo(Sequence.of("a", "MKVLE"));
        assertThat(reader.ready()).isFalse();
        type("\r\n\r\n");
        assertThat(reader.next()).isEqualTo(Sequence.of("b", "WW"));
        assertThat(reader.ready()).isFalse();
        type(">c\nH\n\nH");
        keyboard.close();
        assertThat(reader.readAll()).containsExactly(Sequence.of("c", "HH"));
        assertThat(reader.ready()).isTrue();
    }

    @Test
    void aFastqRecordNeedsNothingAfterIt() throws IOException {
        type("@a\nAC\n+\nII\n");
        assertThat(reader.next().letters()).isEqualTo("AC");
    }

    @Test
    void bareSequencesMayBeTypedOneAtATime() throws IOException {
        type("MKV\n\n");
        assertThat(reader.next()).isEqualTo(Sequence.of("unnamed_1", "MKV"));
        type("LL\n\n");
        assertThat(reader.next()).isEqualTo(Sequence.of("unnamed_2", "LL"));
        keyboard.close();
        assertThat(reader.next()).isNull();
    }

    @Test
    void residuesAfterAPauseAreRefusedAndNotLost() throws IOException {
        type(">a\nMKV\n\n");
        reader.next();
        type("LE\n");
        assertThatThrownBy(reader::next).hasMessageStartingWith("pipe, line 4: a blank line and a pause");
    }
}
