/* All that the tool needs of the operating system beyond ISO C. posix.c and windows.c each provide
 * it. Paths are UTF-8, files are binary, and a call that fails sets errno. */
#ifndef CORBEL_CLI_IO_SYSTEM_H
#define CORBEL_CLI_IO_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* Sets the process up, and returns the words of its command line. */
char **system_start(char **argv);

/* Since some moment, on a clock that is never set. */
uint64_t system_milliseconds(void);

bool system_is_terminal(FILE *stream);
/* Whether it is a terminal that takes ANSI escape sequences. */
bool system_takes_escapes(FILE *stream);

/* Reading goes by descriptor, so that what a pipe holds can be had without waiting for more. */

enum { STANDARD_INPUT = 0 };

/* Whether there is nothing of that name, or could be nothing. */
bool system_is_missing(const char *path);
/* Returns a descriptor, or -1. */
int system_open(const char *path);
void system_close(int fd);
/* These return a count, 0 at the end, or -1. */
ptrdiff_t system_read(int fd, void *buffer, size_t size);
ptrdiff_t system_read_at(int fd, void *buffer, size_t size, uint64_t offset);

typedef struct {
    uint64_t start, len;
} file_range;

/* The unread part of a regular file. It is empty for anything else. */
file_range system_unread(int fd);

/* A file to write and then to read by *fd, which is gone when the program ends. NULL on failure. */
FILE *system_scratch_file(int *fd);

/* Opens the one output, or returns NULL. A regular file is written under another name, which is
 * removed if the program ends, even by a signal, before system_commit_output. A secret's file is
 * for its owner alone. */
FILE *system_open_output(const char *path, bool secret);
/* Puts the output in its place, once it has been closed. */
bool system_commit_output(void);

/* Jobs are copies of this process, which do not outlive it. */

enum { MAX_JOBS = 256 };

/* Zeroed memory that stays shared with the jobs, or NULL. */
void *system_shared_memory(size_t size);
/* Runs work in a job. Returns false if none can be started. */
bool system_start_job(void (*work)(void *context), void *context);
/* Waits for all jobs, and returns whether each finished its work. */
bool system_finish_jobs(void);

#endif
