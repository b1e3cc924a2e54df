/* A program under test. It runs in a process group of its own, beside a watchdog that kills the
 * group when we end, however we end (SIGKILL too). So neither the program nor its children are
 * left behind, and whoever kills us has killed them all. */
#ifndef COMMON_PROCESS_H
#define COMMON_PROCESS_H

#include <stdbool.h>
#include <sys/types.h>

/* Zero leaves a setting as we have it. */
typedef struct ProcessOptions {
    long softDescriptors;  /* RLIMIT_NOFILE */
    long hardDescriptors;  /* also lowers the soft limit to fit */
    long maxFileSize;      /* RLIMIT_FSIZE, which limits the captured output too */
    const char *directory; /* where it runs; a relative argv[0] starts from there */
    void (*prepare)(void); /* runs in the new process, just before the program does */
} ProcessOptions;

typedef struct Process {
    pid_t pid;
    bool exited;
    int status; /* from waitpid, once it has exited */
    pid_t watchdog;
    int lifeline; /* the pipe whose closing tells the watchdog that we are gone */
    int outputFd;
    char *output;
} Process;

/* Runs argv (NULL-terminated, looked up in PATH) with stdout and stderr captured together.
 * `options` may be NULL. A program that cannot be run exits 127 and its output says why. */
void startProcess(Process *process, const char *const argv[], const ProcessOptions *options);

/* False if the process exits or time runs out first. On Linux the server sees no connection;
 * elsewhere one client has come and gone by the time that this returns. */
bool waitUntilListening(Process *process, int port, double seconds);
/* With no client connected, a process with exactly one child is a script that runs the server. */
pid_t innermostProcess(const Process *process);

bool isRunning(Process *process);
bool waitForExit(Process *process, double seconds);
/* The exit code, 128 + the number of the signal that killed it, or -1 while it runs. */
int exitCode(Process *process);
/* "is running", "exited with status 1" or "was killed by signal 13 (Broken pipe)". */
const char *describeExit(Process *process);

/* All that it has printed. Valid until the next call, or freeProcess. */
const char *processOutput(Process *process);
/* Where a sanitizer's report starts in the output, or NULL. */
const char *findSanitizerReport(Process *process);

/* Kills whatever is left and releases everything. Harmless on a zeroed or freed Process. */
void freeProcess(Process *process);

#endif
