#include "process.h"

#include "clock.h"
#include "inspect.h"
#include "net.h"
#include "stats.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_OUTPUT = 16 << 20 };

static _Noreturn void die(const char *what) {
    perror(what);
    _exit(127);
}

/* A file, unlike a pipe, never fills up and blocks the program that is being measured. */
static int openCaptureFile(void) {
    const char *folder = getenv("TMPDIR");
    char path[1024];
    snprintf(path, sizeof path, "%s/output-XXXXXX", folder && *folder ? folder : "/tmp");
    int fd = mkstemp(path);
    if (fd < 0) die(path);
    unlink(path);
    fcntl(fd, F_SETFD, FD_CLOEXEC);
    fcntl(fd, F_SETFL, O_APPEND);
    return fd;
}

/* Both sides set the group, because either may run first. Group 0 is a new one. */
static pid_t forkIntoGroup(pid_t group) {
    pid_t pid = fork();
    if (pid < 0) die("fork");
    setpgid(pid, group);
    return pid;
}

static void redirect(int input, int output) {
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    dup2(input, STDIN_FILENO); /* last, because `output` is 0 if we were started without one */
    for (int fd = 3; fd < 256; fd++) fcntl(fd, F_SETFD, FD_CLOEXEC); /* make passes some down */
}

static void startWatchdog(Process *process) {
    int ends[2];
    if (pipe(ends) < 0) die("pipe");
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    process->watchdog = forkIntoGroup(0);
    if (process->watchdog == 0) {
        redirect(ends[0], process->outputFd);
        signal(SIGHUP, SIG_IGN); /* sent to an orphaned group that has a stopped member */
        execl("/bin/sh", "sh", "-c", "read line; kill -9 0", (char *)NULL);
        die("/bin/sh");
    }
    close(ends[0]);
    process->lifeline = ends[1];
}

static void applyOptions(const ProcessOptions *options) {
    struct rlimit files, size = {options->maxFileSize, options->maxFileSize};
    getrlimit(RLIMIT_NOFILE, &files);
    if (options->softDescriptors) files.rlim_cur = options->softDescriptors;
    if (options->hardDescriptors) files.rlim_max = options->hardDescriptors;
    if (files.rlim_cur > files.rlim_max) files.rlim_cur = files.rlim_max;
    if (setrlimit(RLIMIT_NOFILE, &files) < 0) die("setrlimit");
    if (options->maxFileSize && setrlimit(RLIMIT_FSIZE, &size) < 0) die("setrlimit");
    if (options->directory && chdir(options->directory) < 0) die(options->directory);
    if (options->prepare) options->prepare();
}

void startProcess(Process *process, const char *const argv[], const ProcessOptions *options) {
    *process = (Process){.outputFd = openCaptureFile()};
    startWatchdog(process);
    process->pid = forkIntoGroup(process->watchdog);
    if (process->pid != 0) return;

    redirect(open("/dev/null", O_RDONLY), process->outputFd);
    if (options) applyOptions(options);
    /* An ignored signal stays ignored across exec, and would hide a server's failure to handle it.
     */
    signal(SIGPIPE, SIG_DFL);
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    execvp(argv[0], (char *const *)argv);
    die(argv[0]);
}

/* The server counts this client like any other, so wait until it has seen the client off. */
static bool answersVisitor(Process *process, int port) {
    int fd = connectTo(port);
    if (fd < 0) fd = connectWith("::1", port, 0);
    if (fd < 0) return false;
    shutdown(fd, SHUT_WR);
    char farewell[256];
    for (double deadline = nowSeconds() + 3; nowSeconds() < deadline;) {
        bool isQuiet = receiveSome(fd, farewell, sizeof farewell, 0.2) == 0;
        if (isQuiet && runnableThreads(process->pid) <= 0) break;
    }
    close(fd);
    return true;
}

static bool isListening(Process *process, int port) {
    if (!onLinux()) return answersVisitor(process, port);
    return findSocket(port, 0, &(TcpSocket){0});
}

bool waitUntilListening(Process *process, int port, double seconds) {
    bool listens = false;
    WAIT_UNTIL(!isRunning(process) || (listens = isListening(process, port)), seconds);
    return listens && isRunning(process);
}

pid_t innermostProcess(const Process *process) {
    pid_t pid = process->pid;
    for (pid_t child; (child = onlyChild(pid));) pid = child;
    return pid;
}

bool isRunning(Process *process) {
    if (process->pid <= 0) return false;
    if (!process->exited) process->exited = waitpid(process->pid, &process->status, WNOHANG) > 0;
    return !process->exited;
}

bool waitForExit(Process *process, double seconds) {
    return WAIT_UNTIL(!isRunning(process), seconds);
}

int exitCode(Process *process) {
    if (isRunning(process)) return -1;
    int status = process->status;
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

const char *describeExit(Process *process) {
    static char text[96];
    if (isRunning(process)) return "is running";
    int status = process->status;
    if (WIFSIGNALED(status))
        snprintf(text, sizeof text, "was killed by signal %d (%s)", WTERMSIG(status),
                 strsignal(WTERMSIG(status)));
    else
        snprintf(text, sizeof text, "exited with status %d", WEXITSTATUS(status));
    return text;
}

const char *processOutput(Process *process) {
    struct stat file;
    if (process->pid <= 0 || fstat(process->outputFd, &file) < 0) return "";
    size_t size = file.st_size < MAX_OUTPUT ? file.st_size : MAX_OUTPUT;
    free(process->output);
    process->output = calloc(size + 1, 1);
    if (!process->output || pread(process->outputFd, process->output, size, 0) < 0) die("output");
    return process->output;
}

const char *findSanitizerReport(Process *process) {
    const char *output = processOutput(process);
    const char *found = strstr(output, "Sanitizer:");
    if (!found) found = strstr(output, ": runtime error: ");
    while (found && found > output && found[-1] != '\n') found--;
    return found;
}

static void reap(pid_t pid) {
    while (waitpid(pid, NULL, 0) < 0 && errno == EINTR) continue;
}

void freeProcess(Process *process) {
    if (process->pid <= 0) return;
    kill(-process->watchdog, SIGKILL);
    if (isRunning(process) && kill(process->pid, SIGKILL) == 0) reap(process->pid);
    reap(process->watchdog);
    close(process->lifeline);
    close(process->outputFd);
    free(process->output);
    *process = (Process){0};
}
