/* Hints for the compilers that take them. None changes what the code does. */
#ifndef CORBEL_SRC_COMPILER_H
#define CORBEL_SRC_COMPILER_H

#ifdef __GNUC__
/* Keeps a rare path out of a hot loop, or a large frame off its caller's stack. */
#define NOINLINE __attribute__((noinline))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define NOINLINE
#define UNLIKELY(condition) (condition)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

#endif
