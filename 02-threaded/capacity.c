#include "capacity.h"
#include "log.h"
#include "options.h"

#include <dirent.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

/* For whatever the server has yet to open besides clients, with plenty to spare. */
#define DESCRIPTOR_MARGIN 128

/* A process inherits whatever its parent left open, so there can be any number. */
static int countOpenDescriptors(void) {
    DIR *folder = opendir("/dev/fd");
    if (!folder) return 0;
    int count = 0;
    for (struct dirent *entry; (entry = readdir(folder));) count += entry->d_name[0] != '.';
    closedir(folder);
    return count - 1; /* one was the folder's */
}

int descriptorsNeeded(void) {
    return countOpenDescriptors() + options.maxClients + DESCRIPTOR_MARGIN;
}

void raiseDescriptorLimit(void) {
    rlim_t wanted = descriptorsNeeded();
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == -1 || limit.rlim_cur >= wanted) return;

    /* Any process may raise its soft limit as far as its hard one. */
    struct rlimit raised = {wanted < limit.rlim_max ? wanted : limit.rlim_max, limit.rlim_max};
    if (setrlimit(RLIMIT_NOFILE, &raised) == 0) limit = raised;
    if (limit.rlim_cur == wanted) return;

    long room = (long)limit.rlim_cur - countOpenDescriptors();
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
