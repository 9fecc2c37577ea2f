/* Timing two pieces of work against each other, by turns, in one run. */
#ifndef CORBEL_TESTS_BENCH_H
#define CORBEL_TESTS_BENCH_H

#include "corbel/corbel.h"

typedef struct {
    void (*run)(void *context);
    void *context;
} work;

/* Prints a row: the time of each, and the median of the yardstick's time over ours. */
void compare(const char *name, work ours, work yardstick);
void heading(const char *title, const char *ours, const char *yardstick, const char *ratio);

/* Ends the run unless the work that is being timed came out right. */
void insist(bool truth);
uint64_t random_number(void);
void *memory(size_t size);

void bench_codec(void);
void bench_scaling(void);
void bench_schemas(void);
void bench_signatures(void);
void bench_openssl(void);

#endif
