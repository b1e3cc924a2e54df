/* A snapshot that is written here and now, while every client waits. */
#include "../base/clock.h"
#include "snapshot.h"

#include <string.h>

saveStatus lastSave;

void noteSave(const char *problem) {
    snprintf(lastSave.problem, sizeof lastSave.problem, "%s", problem ? problem : "");
    if (problem)
        logWarning("no snapshot was saved: %s", problem);
    else
        lastSave.succeededAt = now.unixMs / 1000;
}

bool saveSnapshot(void) {
    draft d = {0};
    int error = openDraft(&d, options.snapshotName);
    if (!error) {
        writeSnapshot(d.file);
        error = publishDraft(&d);
    }
    closeDraft(&d);
    noteSave(error ? strerror(error) : NULL);
    return !error;
}
