/* What must not outlive the program, even if a signal ends it: its temporary file and its jobs. */
#ifndef CORBEL_CLI_IO_CLEANUP_H
#define CORBEL_CLI_IO_CLEANUP_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_JOBS = 256 };

/* mkstemp. The name has to last; the file is removed at the end, unless it has been kept. */
int make_temporary(char *name);
void keep_temporary(void);

/* Runs work in a process of its own. Returns false if none can be started. */
bool start_job(void (*work)(void *context), void *context);
/* Waits for all jobs, and returns whether each finished its work. */
bool finish_jobs(void);

#endif
