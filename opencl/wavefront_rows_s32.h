// One 32-bit cell in a word. wavefront_rows.h says what these functions do.
INLINE int get_part(int word, int part) {
    return word;
}

INLINE int set_part(int word, int part, int cell) {
    return cell;
}

INLINE int spread(int cell) {
    return cell;
}

INLINE int highest(int a, int b) {
    return max(a, b);
}

INLINE int2 advance(Rows *rows, int2 above, SCORE_SPACE const int *matrix, int2 codes, Costs costs, bool careful,
                    int column, int columns, uint *moves) {
    SCORE_SPACE const int *scores = matrix + codes.x;
    int first = costs.first, extend = costs.extend;
    int diagonal = rows->corner, h = above.x, f = above.y;
    rows->corner = h;
    UNROLL for (int row = 0; row < K; row++) {
        int paired = diagonal + scores[rows->scores[row]], e = rows->e[row];
        bool real = !careful || row < rows->count;
        diagonal = rows->h[row];
        h = real ? CELL_SCORE(paired, e, f, costs.floor) : h;
        uint bits = MOVE(h, paired, e, costs.floor) | (GAP_EXTENDS(e, h, first, extend) ? DELETION_EXTENDS : 0) |
                    (GAP_EXTENDS(f, h, first, extend) ? INSERTION_EXTENDS : 0);
        moves[row / 8] = (row % 8 ? moves[row / 8] : 0) | bits << row % 8 * 4;
        rows->h[row] = h;
        rows->e[row] = GAP_SCORE(e, h, first, extend);
        f = real ? GAP_SCORE(f, h, first, extend) : f;
    }
    return (int2)(h, f);
}
