package org.swale.device.cuda;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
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

    private final Deque<String> tokens = new ArrayDeque<>();
    private final UnaryOperator<String> variables;

    private Expression(String text, UnaryOperator<String> variables) {
        this.variables = variables;
        for (Matcher token = TOKEN.matcher(text); token.find(); ) {
            tokens.add(token.group());
        }
    }

    static int evaluate(String text, UnaryOperator<String> variables) {
        Expression expression = new Expression(text, variables);
        int value = expression.operation(0);
        if (!expression.tokens.isEmpty()) {
            throw new IllegalStateException("'" + text + "' is not an expression");
        }
        return value;
    }

    private int operation(int level) {
        if (level == LOOSEST_FIRST.size()) {
            return operand();
        }
        int value = operation(level + 1);
        while (!tokens.isEmpty() && LOOSEST_FIRST.get(level).contains(tokens.element())) {
            value = apply(value, tokens.remove(), operation(level + 1));
        }
        return value;
    }

    private int operand() {
        String token = tokens.remove();
        if (token.equals("(")) {
            int value = operation(0);
            tokens.remove();
            return value;
        }
        return Integer.parseInt(Character.isDigit(token.charAt(0)) ? token : variables.apply(token));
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
