#include "owner.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Writes the name that the listening socket has among its owner's descriptors: "socket:[1234]". */
static bool nameListener(const char *tablePath, int port, char *name, size_t size) {
    FILE *table = fopen(tablePath, "r");
    if (!table) return false;
    char line[512], localPort[8], state[4], inode[24];
    bool found = false;
    while (!found && fgets(line, sizeof line, table)) {
        int fields = sscanf(line, "%*s %*[^:]:%7s %*s %3s %*s %*s %*s %*s %*s %23s", localPort,
                            state, inode);
        found = fields == 3 && strtol(localPort, NULL, 16) == port && strcmp(state, "0A") == 0;
    }
    fclose(table);
    if (found) snprintf(name, size, "socket:[%s]", inode);
    return found;
}

pid_t findPortOwner(int port, bool ipv6) {
    char name[40];
    if (!nameListener(ipv6 ? "/proc/net/tcp6" : "/proc/net/tcp", port, name, sizeof name)) return 0;
    glob_t links;
    if (glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &links) != 0) return 0;
    pid_t owner = 0;
    for (size_t i = 0; !owner && i < links.gl_pathc; i++) {
        char target[sizeof name] = "";
        if (readlink(links.gl_pathv[i], target, sizeof target - 1) > 0 && strcmp(target, name) == 0)
            owner = (pid_t)strtol(links.gl_pathv[i] + strlen("/proc/"), NULL, 10);
    }
    globfree(&links);
    return owner;
}
