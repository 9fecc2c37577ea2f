/* Runs a program of ours against the OpenSSL 3.5 that is inside Node.js.
 *
 * The program is linked as a shared library, with OpenSSL's names left undefined, and is preloaded
 * into node, which exports them. glibc passes a constructor the command line, so this one runs the
 * program and exits before any of Node.js has started. */
#include <stdlib.h>

/* The link binds this to the program's own, and not to that of node. */
int main(int argc, char **argv);

__attribute__((constructor)) static void run_program(int argc, char **argv)
{
    unsetenv("LD_PRELOAD");
    exit(main(argc, argv));
}
