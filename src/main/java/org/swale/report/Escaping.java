package org.swale.report;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import org.swale.report.text.TextBuffer;

/** How a layout writes a user's text, such as a title, so that the text cannot end its field. */
enum Escaping {
    /** Control characters become spaces. */
    TABULAR,
    JSON;

    TextBuffer put(String value, TextBuffer text) {
        return this == TABULAR
                ? text.putPlain(value)
                : text.put(new String(JsonStringEncoder.getInstance().quoteAsString(value)));
    }
}
