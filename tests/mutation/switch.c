/* The switch, and a stand-in for cmocka's runner that makes a test program a server for run.py.
 *
 * It first prints the names of its tests on one line. For each request, "MUTANT TEST SECONDS", it
 * then forks a child that runs that one test with that mutant on, and answers "done STATUS
 * MICROSECONDS". Forking is ten times as fast as starting a program under ASan.
 *
 * Mutant 0 is none. The child then lists, before the answer, each mutant that would have changed
 * the value of a condition: no other mutant can make that test fail. */
#include "switch.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

enum { SLOTS = 1 << 14 }; /* far more than there are mutants */

static unsigned long switched_on;
static int answers;
static _Atomic unsigned listed[SLOTS];

static void list_once(unsigned mutant)
{
    unsigned slot = mutant % SLOTS;
    while (listed[slot] != 0 && listed[slot] != mutant) {
        slot = (slot + 1) % SLOTS;
    }
    if (listed[slot] == 0) {
        listed[slot] = mutant;
        char line[16]; /* a test may be withholding memory, which dprintf can need */
        if (write(answers, line, (size_t)snprintf(line, sizeof line, "%u\n", mutant)) < 0) {
            abort();
        }
    }
}

_Bool mutant_switch(unsigned mutant, _Bool fixed, _Bool actual)
{
    if (switched_on == 0 && fixed != actual) {
        list_once(mutant);
    }
    return mutant == switched_on ? fixed : actual;
}

typedef int group_runner(const char *group, const struct CMUnitTest *tests, size_t count,
                         CMFixtureFunction setup, CMFixtureFunction teardown);

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
group_runner __real__cmocka_run_group_tests, __wrap__cmocka_run_group_tests;

int __wrap__cmocka_run_group_tests(const char *group, const struct CMUnitTest *tests, size_t count,
                                   CMFixtureFunction setup, CMFixtureFunction teardown)
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
{
    answers = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    for (size_t i = 0; i < count; i++) {
        dprintf(answers, "%s%c", tests[i].name, i + 1 < count ? ' ' : '\n');
    }
    for (char request[64]; fgets(request, sizeof request, stdin);) {
        pid_t child = fork();
        if (child == 0) {
            char *rest;
            switched_on = strtoul(request, &rest, 10);
            const struct CMUnitTest *test = &tests[strtoul(rest, &rest, 10)];
            /* A loop is cut off by processor time, so that a busy machine changes no verdict. */
            rlim_t seconds = strtoul(rest, NULL, 10);
            setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
            setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
            _exit(__real__cmocka_run_group_tests(group, test, 1, setup, teardown));
        }
        int status;
        struct rusage usage;
        if (child < 0 || wait4(child, &status, 0, &usage) < 0) {
            return EXIT_FAILURE;
        }
        dprintf(answers, "done %d %ld\n", status,
                (long)(1000000 * (usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                       usage.ru_utime.tv_usec + usage.ru_stime.tv_usec));
    }
    return EXIT_SUCCESS;
}
