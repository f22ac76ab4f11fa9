package org.swale.device.backend.cuda.ptx;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.swale.device.kernel.Parameters;

/**
 * Fills in the files of {@code cuda-ptx/}. PTX has no preprocessor and cannot index registers, so this is an
 * assembler's: it unrolls loops and expands macros that are written like instructions. It runs at every start,
 * where a general template engine would take longer to load than this takes to finish.
 *
 * <pre>
 * ${k / 4}                          a variable's text, or the value of an {@link Expression}
 * #set name expression
 * #include file
 * #if expression / #else / #end
 * #for name from to [step] / #end   "to" is excluded; the three are expressions without spaces
 * #macro NAME a b / #end            then "NAME x, y;" stands for the body, with ${a} and ${b} as x and y
 * ## text                           a comment that is left out of the result
 * </pre>
 */
final class Template {
    private static final Pattern SPACES = Pattern.compile(" +");
    private static final Pattern OPERANDS = Pattern.compile("[ ,;]+");

    private final UnaryOperator<String> files;
    private final Map<String, Macro> macros = new HashMap<>();
    private final Map<String, Expression> expressions = new HashMap<>();
    private final StringBuilder out = new StringBuilder();

    private record Macro(List<String> parameters, List<String> body) {}

    private Template(UnaryOperator<String> files) {
        this.files = files;
    }

    /** Expands a file. Values come only from {@link Parameters}, so users' text cannot reach a kernel. */
    static String fill(String file, Parameters values, UnaryOperator<String> files) {
        Template template = new Template(files);
        template.include(file, new HashMap<>(values.values()));
        return template.out.toString();
    }

    private void include(String file, Map<String, String> scope) {
        expand(files.apply(file).lines().toList(), scope);
    }

    private void expand(List<String> lines, Map<String, String> scope) {
        for (int at = 0; at < lines.size(); at++) {
            String bare = lines.get(at).strip();
            if (opensBlock(bare)) {
                int end = find("#end", lines, at + 1);
                if (end == lines.size()) {
                    throw new IllegalStateException("'" + bare + "' has no #end");
                }
                block(List.of(SPACES.split(bare)), lines.subList(at + 1, end), scope);
                at = end;
            } else if (!bare.startsWith("##")) {
                line(substitute(lines.get(at), scope), scope);
            }
        }
    }

    private void block(List<String> words, List<String> body, Map<String, String> scope) {
        if (words.get(0).equals("#macro")) {
            macros.put(words.get(1), new Macro(words.subList(2, words.size()), body));
        } else if (words.get(0).equals("#for")) {
            int to = evaluate(words.get(3), scope);
            int step = words.size() > 4 ? evaluate(words.get(4), scope) : 1;
            Map<String, String> inner = new HashMap<>(scope);
            for (int value = evaluate(words.get(2), scope); value < to; value += step) {
                inner.put(words.get(1), Integer.toString(value));
                expand(body, inner);
            }
        } else {
            int otherwise = find("#else", body, 0);
            if (evaluate(String.join(" ", words.subList(1, words.size())), scope) != 0) {
                expand(body.subList(0, otherwise), scope);
            } else if (otherwise < body.size()) {
                expand(body.subList(otherwise + 1, body.size()), scope);
            }
        }
    }

    private void line(String line, Map<String, String> scope) {
        String bare = line.strip();
        int space = bare.indexOf(' ');
        String first = space < 0 ? bare.replace(";", "") : bare.substring(0, space);
        Macro macro = macros.get(first);
        if (macro != null) {
            call(macro, bare, scope);
        } else if (first.equals("#include")) {
            include(bare.substring(space + 1), scope);
        } else if (first.equals("#set")) {
            String[] words = SPACES.split(bare, 3);
            scope.put(words[1], Integer.toString(evaluate(words[2], scope)));
        } else if (!bare.isEmpty() || (out.length() > 1 && out.charAt(out.length() - 2) != '\n')) {
            out.append(line).append('\n');
        }
    }

    private void call(Macro macro, String line, Map<String, String> scope) {
        String[] words = OPERANDS.split(line.substring(0, line.indexOf(';')));
        if (words.length != macro.parameters().size() + 1) {
            throw new IllegalStateException("'" + line + "' needs the operands " + macro.parameters());
        }
        Map<String, String> inner = new HashMap<>(scope);
        for (int i = 1; i < words.length; i++) {
            inner.put(macro.parameters().get(i - 1), words[i]);
        }
        expand(macro.body(), inner);
    }

    private static boolean opensBlock(String bare) {
        return bare.startsWith("#if ") || bare.startsWith("#for ") || bare.startsWith("#macro ");
    }

    /** The first line that is this directive and belongs to no inner block; the number of lines if there is none. */
    private static int find(String directive, List<String> lines, int from) {
        int depth = 0;
        for (int at = from; at < lines.size(); at++) {
            String bare = lines.get(at).strip();
            if (depth == 0 && bare.equals(directive)) {
                return at;
            } else if (opensBlock(bare)) {
                depth++;
            } else if (bare.equals("#end")) {
                depth--;
            }
        }
        return lines.size();
    }

    private String substitute(String line, Map<String, String> scope) {
        StringBuilder text = new StringBuilder();
        int done = 0;
        for (int open = line.indexOf("${"); open >= 0; open = line.indexOf("${", done)) {
            int close = line.indexOf('}', open);
            String inside = line.substring(open + 2, close);
            text.append(line, done, open);
            text.append(scope.containsKey(inside) ? scope.get(inside) : evaluate(inside, scope));
            done = close + 1;
        }
        return text.append(line, done, line.length()).toString();
    }

    private int evaluate(String expression, Map<String, String> scope) {
        return expressions.computeIfAbsent(expression, Expression::new).value(scope);
    }
}
