#include "capacity.h"
#include "log.h"
#include "options.h"

#include <fcntl.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

/* Descriptors that are not clients: the standard three, the listener, and some to spare. */
#define RESERVED_DESCRIPTORS 32

static int spare = -1;

static long countOpenDescriptors(rlim_t limit) {
    long count = 0;
    for (rlim_t fd = 0; fd < limit; fd++) count += fcntl(fd, F_GETFD) != -1;
    return count;
}

void raiseDescriptorLimit(void) {
    rlim_t wanted = options.maxClients + RESERVED_DESCRIPTORS;
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == -1 || limit.rlim_cur >= wanted) return;

    /* Any process may raise its soft limit as far as its hard one. */
    struct rlimit raised = {wanted < limit.rlim_max ? wanted : limit.rlim_max, limit.rlim_max};
    if (setrlimit(RLIMIT_NOFILE, &raised) == 0) limit = raised;
    if (limit.rlim_cur == wanted) return;

    long room = (long)limit.rlim_cur - countOpenDescriptors(limit.rlim_cur);
    if (room < options.maxClients)
        logWarning("the descriptor limit holds %ld clients, not %d. Raise `ulimit -n` for more",
                   room, options.maxClients);
}

void refuseClient(int fd, const char *line, const char *reason) {
    send(fd, line, strlen(line), MSG_DONTWAIT);
    /* Closing with input unread resets the connection, and then nc may not show the line. */
    char unread[4096];
    recv(fd, unread, sizeof unread, MSG_DONTWAIT);
    logClient("%d refused: %s", fd, reason);
    close(fd);
}

void keepSpareDescriptor(void) {
    if (spare == -1) spare = open("/dev/null", O_RDONLY);
}

bool refuseWithSpare(int listener, const char *line) {
    if (spare != -1) close(spare);
    spare = -1;
    int fd = accept(listener, NULL, NULL);
    if (fd != -1) refuseClient(fd, line, "out of descriptors");
    keepSpareDescriptor();
    return spare != -1;
}
