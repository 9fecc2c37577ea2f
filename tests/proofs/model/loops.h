/* Attaches loop contracts to shipped source without editing it. A proof includes this, then one
 * shipped file, then loops_end.h. The words `for`, `while` and `do` in that file are numbered from
 * 0, and for each the proof has defined:
 *
 *   LOOP_n   the loop's contract, or nothing if the loop is unrolled or is not reached
 *   HINT_n   an expression that is evaluated in each round: before the condition of a `while`, and
 *            after that of a `for`. It pins pointers and unfolds definitions, and changes no value.
 *
 * CBMC checks that the invariant holds at first and after any round, that a round assigns only what
 * is listed, and that the measure decreases.
 *
 * It takes no contract on a `do` loop. So that is read as `for (;;)` with a `break` at its end,
 * which is the same as long as it has no `continue`. The proof defines ENDS_DO_n as YES for the
 * number of its `while`. */
// clang-format off
#define ASSIGNS __CPROVER_assigns
#define INVARIANT __CPROVER_loop_invariant
#define DECREASES __CPROVER_decreases

#define for(...) NUMBERED(FOR_LOOP, __COUNTER__, __VA_ARGS__)
#define while(...) NUMBERED(ANY_WHILE, __COUNTER__, __VA_ARGS__)
#define do for (;;) {
#define NUMBERED(loop, n, ...) loop(n, __VA_ARGS__)

#define FOR_LOOP(n, ...) for (__VA_ARGS__) LOOP_##n if (HINT_##n, false) {} else
#define WHILE_LOOP(n, ...) while (HINT_##n, __VA_ARGS__) LOOP_##n
#define END_OF_DO(n, ...) if (!(__VA_ARGS__)) { break; } }

#define ANY_WHILE(n, ...) SECOND(ENDS_DO_##n, WHILE_LOOP, ~)(n, __VA_ARGS__)
#define YES ~, END_OF_DO
#define SECOND(...) SECOND_OF(__VA_ARGS__)
#define SECOND_OF(first, second, ...) second
// clang-format on
