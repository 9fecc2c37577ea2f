/* Hints for the compilers that take them. None changes what the code does. */
#ifndef CORBEL_SRC_COMPILER_H
#define CORBEL_SRC_COMPILER_H

#ifdef __GNUC__
/* Keeps a rare path out of a hot loop, or a large frame off its caller's stack. */
#define NOINLINE __attribute__((noinline))
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define NOINLINE
#define ALWAYS_INLINE inline
#define UNLIKELY(condition) (condition)
#endif

/* Guards a shortcut that firmware which is built for size does without. */
#ifdef __OPTIMIZE_SIZE__
#define FOR_SPEED 0
#else
#define FOR_SPEED 1
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

#endif
