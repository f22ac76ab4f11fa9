package org.swale.cli.option;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a size in bytes such as {@code 512m} or {@code 1.5GiB}. Each step is 1,024 times the one before. */
public final class SizeConverter implements ITypeConverter<Long> {
    private static final Pattern SIZE = Pattern.compile("(\\d{1,18}(?:\\.\\d+)?) ?(?:([kmgt])i?)?b?");

    @Override
    public Long convert(String text) {
        Matcher size = SIZE.matcher(text.toLowerCase(Locale.ROOT));
        if (!size.matches()) {
            throw new TypeConversionException("'" + text + "' is not a size such as 512m or 4g");
        }
        int steps = size.group(2) == null ? 0 : "kmgt".indexOf(size.group(2)) + 1;
        return (long) (Double.parseDouble(size.group(1)) * (1L << (10 * steps)));
    }
}
