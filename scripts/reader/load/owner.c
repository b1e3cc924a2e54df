#include "owner.h"
#include "../../common/inspect.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

pid_t findPortOwner(int port, bool ipv6) {
    char name[40]; /* of the listening socket, among its owner's descriptors */
    snprintf(name, sizeof name, "socket:[%lu]", listenerInode(port, ipv6));
    glob_t links;
    if (!strcmp(name, "socket:[0]") || glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &links) != 0)
        return 0;
    pid_t owner = 0;
    for (size_t i = 0; !owner && i < links.gl_pathc; i++) {
        char target[sizeof name] = "";
        if (readlink(links.gl_pathv[i], target, sizeof target - 1) > 0 && strcmp(target, name) == 0)
            owner = (pid_t)strtol(links.gl_pathv[i] + strlen("/proc/"), NULL, 10);
    }
    globfree(&links);
    return owner;
}
