/* Cleaning up at exit and on SIGTERM, SIGINT and SIGHUP. Those signals are held back while the list
 * of things to clean up changes, so the handler never sees one that is made but not yet listed. */
#include "cleanup.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../src/inner/bytes.h"

static const int ending_signals[] = {SIGTERM, SIGINT, SIGHUP};

static const char *volatile temporary;
static volatile pid_t jobs[MAX_JOBS];
static volatile sig_atomic_t job_count;

static void clean_up(void)
{
    while (job_count > 0) {
        job_count--;
        kill(jobs[job_count], SIGKILL);
        waitpid(jobs[job_count], NULL, 0);
    }
    if (temporary) {
        unlink(temporary);
    }
}

/* The handler has been reset by now, so the signal ends the program as it would have. */
static void on_signal(int number)
{
    clean_up();
    raise(number);
}

static sigset_t ending_set(void)
{
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++) {
        sigaddset(&set, ending_signals[i]);
    }
    return set;
}

/* A signal that was ignored, as under nohup, stays so. */
static void install_once(void)
{
    static bool installed;
    if (installed) {
        return;
    }
    installed = atexit(clean_up) == 0;
    signal(SIGCHLD, SIG_DFL); /* if it were ignored, there would be no status to wait for */
    struct sigaction action = {
        .sa_handler = on_signal, .sa_mask = ending_set(), .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++) {
        struct sigaction before;
        if (sigaction(ending_signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(ending_signals[i], &action, NULL);
        }
    }
}

/* Returns the mask to restore. */
static sigset_t hold_signals(void)
{
    sigset_t held = ending_set();
    sigset_t before;
    sigprocmask(SIG_BLOCK, &held, &before);
    install_once();
    return before;
}

int make_temporary(char *name)
{
    sigset_t before = hold_signals();
    int fd = mkstemp(name);
    if (fd >= 0) {
        temporary = name;
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return fd;
}

void keep_temporary(void)
{
    temporary = NULL;
}

bool start_job(void (*work)(void *context), void *context)
{
    sigset_t before = hold_signals();
    pid_t pid = job_count < MAX_JOBS ? fork() : -1;
    if (pid == 0) { /* cleaning up is left to the parent */
        job_count = 0;
        temporary = NULL;
    } else if (pid > 0) {
        jobs[job_count] = pid;
        job_count++;
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    if (pid == 0) {
        work(context);
        _exit(0);
    }
    return pid > 0;
}

/* A job is only reaped once it is off the list, since its number could then go to another process.
 */
bool finish_jobs(void)
{
    bool all_finished = true;
    while (job_count > 0) {
        pid_t pid = jobs[job_count - 1];
        siginfo_t unused;
        int status;
        waitid(P_PID, (id_t)pid, &unused, WEXITED | WNOWAIT);
        job_count--;
        if (waitpid(pid, &status, 0) < 0 || status != 0) {
            all_finished = false;
        }
    }
    return all_finished;
}
