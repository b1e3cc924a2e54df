/* The feeder runs a server, and passes what that prints, with samples of the kernel, to the viewer
 * in a browser. It is a second server on the book's loop: it uses ae.h and libae.a, and nothing
 * else of the stages. */
#include "browsers.h"
#include "http.h"
#include "output.h"
#include "sample.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t server;

static _Noreturn void die(const char *action, const char *subject) {
    fprintf(stderr, "error: cannot %s %s: %s\n", action, subject, strerror(errno));
    if (server > 0) kill(server, SIGTERM);
    exit(1);
}

/* Returns the pipe that its output comes through. */
static int startServer(char **command) {
    int ends[2];
    if (pipe(ends) == -1 || (server = fork()) == -1) die("start", command[0]);
    if (server == 0) {
        dup2(ends[1], STDOUT_FILENO);
        close(ends[0]);
        close(ends[1]);
        execvp(command[0], command);
        die("run", command[0]);
    }
    close(ends[1]);
    return ends[0];
}

static void passSignalOn(int number) {
    int interruptedErrno = errno;
    kill(server, number);
    errno = interruptedErrno;
}

/* The feeder ends when the server does, so that the page sees how it stopped. */
static void leaveSignalsToServer(void) {
    signal(SIGINT, SIG_IGN); /* the terminal sends Ctrl-C to both */
    struct sigaction action = {.sa_handler = passSignalOn, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &action, NULL);
    signal(SIGPIPE, SIG_IGN);
}

/* This handler is never removed, whatever browsers do, so the server never waits for them. */
static void readFromServer(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(clientData);
    AE_NOTUSED(mask);
    char bytes[64 * 1024];
    ssize_t length = read(fd, bytes, sizeof bytes);
    if (length <= 0) {
        aeStop(loop);
        return;
    }
    takeOutput(bytes, length);
}

int main(int argc, char **argv) {
    char *rest = NULL;
    long wantedPort = argc < 4 ? -1 : strtol(argv[1], &rest, 10);
    if (wantedPort < 0 || wantedPort > 65535 || *rest) {
        fprintf(stderr, "Usage: %s PORT PAGE SERVER [FLAG...]\n", argv[0]);
        return 2;
    }
    if (!loadPage(argv[2])) die("read", argv[2]);
    int output = startServer(argv + 3); /* first, so that it inherits no descriptor of ours */
    leaveSignalsToServer();

    aeEventLoop *loop = aeCreateEventLoop(SET_SIZE);
    if (!loop || aeCreateFileEvent(loop, output, AE_READABLE, readFromServer, NULL) == AE_ERR ||
        !startSampling(loop, server))
        die("set up", "the loop");
    aeSetBeforeSleepProc(loop, feedBrowsers);
    int port = listenForBrowsers(loop, wantedPort);
    if (port == -1) port = listenForBrowsers(loop, 0); /* any will do, since we say which */
    if (port == -1) die("listen on", "127.0.0.1");
    printf("Watch the loop at http://127.0.0.1:%d/\n", port);
    fflush(stdout);

    aeMain(loop);
    aeDeleteEventLoop(loop);
    close(output);
    int status = 0;
    waitpid(server, &status, 0);
    if (WIFEXITED(status)) return WEXITSTATUS(status);
    if (WTERMSIG(status) == SIGINT || WTERMSIG(status) == SIGTERM) return 0;
    fprintf(stderr, "error: the server was killed: %s\n", strsignal(WTERMSIG(status)));
    return 1;
}
