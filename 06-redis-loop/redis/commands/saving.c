/* Commands about snapshots. */
#include "../clients/reply.h"
#include "../log/aof.h"
#include "../snapshot/snapshot.h"
#include "arguments.h"
#include "commands.h"

void bgsaveCommand(client *c) {
    if (c->argc > 2 || (c->argc == 2 && !sliceIsWord(c->argv[1], "schedule")))
        addReplyError(c, SYNTAX_ERROR);
    else if (child.pid)
        addReplyError(c, "ERR Background save already in progress");
    else if (!startSnapshot(c->conn->loop, NULL))
        addReplyError(c, "ERR cannot start the save: %s", lastSave.problem);
    else
        addReplyStatus(c, "Background saving started");
}

void lastsaveCommand(client *c) {
    addReplyInteger(c, lastSave.succeededAt);
}

/* For SHUTDOWN SAVE. It saves at once, so that after a failure the server can carry on. */
bool saveBeforeStopping(void) {
    if (aof.loading) {
        logWarning("no snapshot was saved: only part of the log has been loaded");
        return false;
    }
    abandonSnapshot(); /* or the child's older file would replace this one */
    return saveSnapshot();
}
