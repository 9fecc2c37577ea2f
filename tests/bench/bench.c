#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 41 };

void insist(bool truth)
{
    if (!truth) {
        fputs("bench: the work gave a wrong result\n", stderr);
        abort();
    }
}

uint64_t random_number(void)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return state ^ state >> 29;
}

void *memory(size_t size)
{
    void *block = calloc(size, 1);
    insist(block != NULL);
    return block;
}

static double seconds_each(work w, size_t times)
{
    struct timespec start;
    struct timespec end;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &start);
    for (size_t i = 0; i < times; i++) {
        w.run(w.context);
    }
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &end);
    return ((double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec) / 1e9) /
           (double)times;
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values)
{
    qsort(values, ROUNDS, sizeof *values, by_value);
    return values[ROUNDS / 2];
}

void heading(const char *title, const char *ours, const char *yardstick, const char *ratio)
{
    printf("\n%-52s %14s %14s %7s\n", title, ours, yardstick, ratio);
}

void compare(const char *name, work ours, work yardstick)
{
    size_t times = 1;
    while (seconds_each(yardstick, times) * (double)times < 0.005) {
        times *= 2;
    }
    double our_times[ROUNDS];
    double their_times[ROUNDS];
    double ratios[ROUNDS];
    for (size_t i = 0; i < ROUNDS; i++) {
        our_times[i] = seconds_each(ours, times);
        their_times[i] = seconds_each(yardstick, times);
        ratios[i] = their_times[i] / our_times[i];
    }
    printf("  %-50s %11.3f us %11.3f us %7.2f\n", name, median(our_times) * 1e6,
           median(their_times) * 1e6, median(ratios));
    fflush(stdout);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {{"codec", bench_codec},
                 {"scaling", bench_scaling},
                 {"schemas", bench_schemas},
                 {"signatures", bench_signatures},
#ifdef CORBEL_WITH_OPENSSL
                 {"openssl", bench_openssl}
#endif
    };
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        if (argc < 2 || strcmp(argv[1], parts[i].name) == 0) {
            parts[i].run();
        }
    }
    return 0;
}
