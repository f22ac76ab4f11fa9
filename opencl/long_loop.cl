// Runs one loop for as many rounds as it is told, to show whether the runtime lets it. No compiler can shorten the sum.
__kernel void long_loop(__global uint *state, int rounds) {
    uint value = *state;
    for (int round = 0; round < rounds; round++) {
        value = value * 31 + (value >> 7) + round;
    }
    *state = value;
}
