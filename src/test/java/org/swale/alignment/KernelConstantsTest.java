package org.swale.alignment;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.swale.support.Resources;

class KernelConstantsTest {
    @Test
    void theKernelsHeaderHasTheJavaNamesAndNumbers() throws IllegalAccessException {
        Map<String, Integer> java = new TreeMap<>();
        for (Class<?> type : List.of(Cigar.class, Traceback.class, Ends.class)) {
            for (Field field : type.getFields()) {
                if (field.getType() == int.class) {
                    java.put(field.getName(), field.getInt(null));
                }
            }
        }
        Map<String, Integer> header = new TreeMap<>();
        Pattern.compile("#define (\\w+) (\\d+)")
                .matcher(Resources.text("opencl/path.h"))
                .results()
                .forEach(line -> header.put(line.group(1), Integer.valueOf(line.group(2))));
        assertEquals(java, header);
    }
}
