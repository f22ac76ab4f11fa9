package org.swale.report;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import org.swale.report.text.TextBuffer;

/** How a layout writes a user's text, such as a title, so that the text cannot end its field. */
enum Escaping {
    /** Control characters become spaces. */
    TABULAR,
    /** As tabular, and in double quotes if there is a comma or a quote, by RFC 4180. */
    CSV,
    /** As tabular, with entities for markup, and without the two characters that XML forbids. */
    XML,
    JSON;

    TextBuffer put(String value, TextBuffer text) {
        return switch (this) {
            case TABULAR -> text.putPlain(value);
            case CSV ->
                value.indexOf(',') < 0 && value.indexOf('"') < 0
                        ? text.putPlain(value)
                        : text.put('"').putPlain(value.replace("\"", "\"\"")).put('"');
            case XML ->
                text.putPlain(value.replace("&", "&amp;")
                        .replace("<", "&lt;")
                        .replace(">", "&gt;")
                        .replace("\"", "&quot;")
                        .replace((char) 0xfffe, ' ')
                        .replace((char) 0xffff, ' '));
            case JSON -> text.put(new String(JsonStringEncoder.getInstance().quoteAsString(value)));
        };
    }
}
