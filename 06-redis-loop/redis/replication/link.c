/* A replica's connection to its master: sending on it, and closing it. */
#include "../../net.h"
#include "../base/clock.h"
#include "../protocol/encode.h"
#include "replication.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

masterLink master = {.fd = -1};

/* Half a command or half a transaction must not be joined to what the next link brings. */
void closeLink(linkState state) {
    if (master.fd != -1) {
        aeDeleteFileEvent(master.loop, master.fd, AE_READABLE | AE_WRITABLE);
        close(master.fd);
        master.fd = -1;
    }
    closeDraft(&master.snapshot);
    bufferClear(&master.client.input);
    bufferClear(&master.client.queued);
    master.client = (client){0};
    master.unfinished = 0;
    master.state = state;
    master.lastHeard = now.ns;
}

/* After LINK_DOWN we try again in a second, and do not repeat the same warning each time. */
void dropLink(linkState state, const char *format, ...) {
    char problem[sizeof master.problem];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    for (char *byte = problem; *byte; byte++) /* it may quote the master */
        if (*byte < ' ' || *byte > '~') *byte = ' ';
    if (strcmp(problem, master.problem) != 0)
        logWarning("master %s:%d: %s. %s", master.host, master.port, problem,
                   state == LINK_DOWN ? "Trying again" : "Replication has stopped");
    memcpy(master.problem, problem, sizeof problem);
    closeLink(state);
}

/* We say so little that a socket without room for it has a master that is not listening. */
void tellMaster(const char *name, const char *first, const char *second) {
    slice words[] = {sliceOf(name), sliceOf(first ? first : ""), sliceOf(second ? second : "")};
    buffer bytes = {0};
    encodeArray(&bytes, second ? 3 : first ? 2 : 1, words);
    trace("    tellMaster: %s%s%s", name, second ? " " : "", second ? first : "");
    ssize_t written = writeSome(master.fd, &(struct iovec){bytes.bytes, bytes.length}, 1);
    if (written != (ssize_t)bytes.length)
        dropLink(LINK_DOWN, "%s", written == -1 ? strerror(errno) : "it does not read");
    bufferClear(&bytes);
}
