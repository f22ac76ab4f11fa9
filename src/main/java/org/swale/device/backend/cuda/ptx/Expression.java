package org.swale.device.backend.cuda.ptx;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Integer arithmetic in a template, with C's operators and precedence: {@code * / %}, {@code + -}, {@code <<}, comparisons,
 * {@code &&} and {@code ||}. A true condition is 1.
 */
final class Expression {
    private static final Pattern TOKEN = Pattern.compile("\\w+|[<>=!]=|<<|&&|\\|\\||\\S");
    private static final List<List<String>> LOOSEST_FIRST = List.of(
            List.of("||"),
            List.of("&&"),
            List.of("==", "!=", "<", "<=", ">", ">="),
            List.of("<<"),
            List.of("+", "-"),
            List.of("*", "/", "%"));

    private final List<String> tokens = new ArrayList<>();
    private int next;

    Expression(String text) {
        for (Matcher token = TOKEN.matcher(text); token.find(); ) {
            tokens.add(token.group());
        }
    }

    int value(Map<String, String> variables) {
        next = 0;
        int value = operation(0, variables);
        if (next != tokens.size()) {
            throw new IllegalStateException("'" + String.join(" ", tokens) + "' is not an expression");
        }
        return value;
    }

    private int operation(int level, Map<String, String> variables) {
        if (level == LOOSEST_FIRST.size()) {
            return operand(variables);
        }
        int value = operation(level + 1, variables);
        while (next < tokens.size() && LOOSEST_FIRST.get(level).contains(tokens.get(next))) {
            value = apply(value, tokens.get(next++), operation(level + 1, variables));
        }
        return value;
    }

    private int operand(Map<String, String> variables) {
        String token = tokens.get(next++);
        if (token.equals("(")) {
            int value = operation(0, variables);
            next++;
            return value;
        }
        String number = Character.isDigit(token.charAt(0)) ? token : variables.get(token);
        if (number == null) {
            throw new IllegalStateException("the template has no value for '" + token + "'");
        }
        return Integer.parseInt(number);
    }

    private static int apply(int left, String operator, int right) {
        return switch (operator) {
            case "*" -> left * right;
            case "/" -> left / right;
            case "%" -> left % right;
            case "+" -> left + right;
            case "-" -> left - right;
            case "<<" -> left << right;
            default -> holds(left, operator, right) ? 1 : 0;
        };
    }

    private static boolean holds(int left, String operator, int right) {
        return switch (operator) {
            case "==" -> left == right;
            case "!=" -> left != right;
            case "<" -> left < right;
            case "<=" -> left <= right;
            case ">" -> left > right;
            case ">=" -> left >= right;
            case "&&" -> left != 0 && right != 0;
            default -> left != 0 || right != 0;
        };
    }
}
