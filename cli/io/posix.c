/* system.h on Linux, macOS and the other Unix systems. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "../../src/inner/bytes.h"
#include "system.h"

char **system_start(char **argv)
{
    signal(SIGPIPE, SIG_IGN); /* a closed pipe is reported like any failure to write */
    signal(SIGXFSZ, SIG_IGN);
    return argv;
}

uint64_t system_milliseconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

bool system_is_terminal(FILE *stream)
{
    return isatty(fileno(stream));
}

bool system_takes_escapes(FILE *stream)
{
    const char *kind = getenv("TERM");
    return system_is_terminal(stream) && !(kind && strcmp(kind, "dumb") == 0);
}

/* Reading. */

bool system_is_missing(const char *path)
{
    struct stat info;
    return lstat(path, &info) != 0 && (errno == ENOENT || errno == ENAMETOOLONG);
}

int system_open(const char *path)
{
    return open(path, O_RDONLY);
}

void system_close(int fd)
{
    close(fd);
}

ptrdiff_t system_read(int fd, void *buffer, size_t size)
{
    return read(fd, buffer, size);
}

ptrdiff_t system_read_at(int fd, void *buffer, size_t size, uint64_t offset)
{
    return pread(fd, buffer, size, (off_t)offset);
}

file_range system_unread(int fd)
{
    struct stat info;
    off_t at = lseek(fd, 0, SEEK_CUR);
    if (at < 0 || fstat(fd, &info) != 0 || !S_ISREG(info.st_mode) || info.st_size < at) {
        return (file_range){0};
    }
    return (file_range){(uint64_t)at, (uint64_t)(info.st_size - at)};
}

FILE *system_scratch_file(int *fd)
{
    FILE *file = tmpfile();
    *fd = file ? fileno(file) : -1;
    return file;
}

/* Cleaning up, at exit and on SIGTERM, SIGINT and SIGHUP. Those signals are held back while the
 * list of things to clean up changes, so the handler never sees one that is not yet listed. */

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

/* The output. */

/* Where the output goes in the end, and where it is until then. */
static char target[PATH_MAX];
static char temporary_name[PATH_MAX];

/* Makes path that of `name` in the same directory. */
static bool replace_name(char path[PATH_MAX], const char *name)
{
    const char *slash = strrchr(path, '/');
    size_t prefix = slash && *name != '/' ? (size_t)(slash + 1 - path) : 0;
    size_t size = strlen(name) + 1;
    if (size > PATH_MAX - prefix) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path + prefix, name, size);
    return true;
}

/* Goes where symbolic links lead, whether or not there is a file yet. */
static bool follow_links(char path[PATH_MAX])
{
    enum { MAX_LINKS = 64 };
    for (int i = 0; i < MAX_LINKS; i++) {
        char link[PATH_MAX];
        ssize_t len = readlink(path, link, sizeof link - 1);
        if (len <= 0) {
            break;
        }
        link[len] = '\0';
        if (!replace_name(path, link)) {
            return false;
        }
    }
    return true;
}

/* The descriptor of standard output or error if it is that very file, which may be open for
 * appending; else -1. */
static int standard_stream(const struct stat *file)
{
    struct stat info;
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++) {
        if (fstat(fd, &info) == 0 && info.st_dev == file->st_dev && info.st_ino == file->st_ino) {
            return fd;
        }
    }
    return -1;
}

static FILE *open_temporary(const char *path, mode_t mode)
{
    if (!replace_name(target, path) || !follow_links(target)) {
        return NULL;
    }
    memcpy(temporary_name, target, sizeof target);
    if (!replace_name(temporary_name, ".corbel-XXXXXX")) {
        return NULL;
    }
    sigset_t before = hold_signals();
    int fd = mkstemp(temporary_name);
    if (fd >= 0) {
        temporary = temporary_name;
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return fd >= 0 && fchmod(fd, mode) == 0 ? fdopen(fd, "wb") : NULL;
}

FILE *system_open_output(const char *path, bool secret)
{
    struct stat info;
    if (stat(path, &info) != 0) {
        mode_t mask = umask(0);
        umask(mask);
        return errno == ENOENT ? open_temporary(path, secret ? 0600 : 0666 & ~mask) : NULL;
    }
    int stream = standard_stream(&info);
    if (stream >= 0) {
        return fdopen(dup(stream), "wb");
    }
    if (!S_ISREG(info.st_mode)) {
        return fopen(path, "wb");
    }
    if (access(path, W_OK) != 0) {
        return NULL;
    }
    return open_temporary(path, secret ? 0600 : info.st_mode & 0777);
}

bool system_commit_output(void)
{
    if (temporary && rename(temporary, target) != 0) {
        return false;
    }
    temporary = NULL;
    return true;
}

/* Jobs. */

void *system_shared_memory(size_t size)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

bool system_start_job(void (*work)(void *context), void *context)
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

/* A job is reaped only once it is off the list, as its number may then go to another process. */
bool system_finish_jobs(void)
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
