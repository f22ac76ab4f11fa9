package org.swale;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.swale.support.Internal;

/** What programs may rely on: whatever is public and not marked internal. */
class PublicApiTest {
    private static final Pattern OWN_TYPE = Pattern.compile("org\\.swale(\\.[a-z]+)*\\.[A-Z][\\w$]*");

    private static boolean isInternal(AnnotatedElement element) {
        return element.isAnnotationPresent(Internal.class);
    }

    static boolean isApi(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && !isInternal(type)
                && !isInternal(type.getPackage())
                && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
    }

    private static List<Class<?>> types() {
        return ArchitectureTest.PRODUCT.stream()
                .filter(type -> type.getModifiers().toString().contains("PUBLIC"))
                .filter(type -> !type.getPackage().isAnnotatedWith(Internal.class))
                .<Class<?>>map(JavaClass::reflect)
                .filter(PublicApiTest::isApi)
                .toList();
    }

    private static List<String> signatures() {
        List<String> lines = new ArrayList<>();
        for (Class<?> type : types()) {
            lines.add(type.toGenericString());
            Stream.<Member[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
                    .flatMap(Arrays::stream)
                    .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
                    .filter(member -> !isInternal((AnnotatedElement) member))
                    .map(member -> member instanceof Field field
                            ? field.toGenericString()
                            : ((Executable) member).toGenericString())
                    .forEach(lines::add);
        }
        return lines;
    }

    /** A released line must never change or go. New API is added to the list on purpose, from the file written here. */
    @Test
    void theApiIsTheListedOne() throws IOException {
        List<String> current = signatures().stream()
                .map(line -> line.replaceAll("^public |synchronized |java\\.(lang|util)\\.|org\\.swale\\.", ""))
                .sorted(Comparator.comparing(
                                (String line) -> line.replaceAll("\\(.*", "").replaceAll(".* ", ""))
                        .thenComparing(line -> line))
                .toList();
        Files.write(Path.of("target/public-api.txt"), current);
        assertThat(current)
                .containsExactlyInAnyOrderElementsOf(Files.readAllLines(Path.of("src/test/resources/public-api.txt")));
    }

    @Test
    void theApiMentionsNoInternalType() {
        Set<String> names = types().stream().map(Class::getName).collect(Collectors.toSet());
        assertThat(signatures())
                .isNotEmpty()
                .filteredOn(line -> OWN_TYPE.matcher(line).results().anyMatch(type -> !names.contains(type.group())))
                .isEmpty();
    }
}
