/* What the score needs from inside the checker. The file $RESULTS has the earlier steps' verdicts.
 * The file $COLLAPSE is made when a failed check finds that the server crashes or hangs. */
#include "marks.h"

#include "../reader/checker/diagnosis.h"

#include <fcntl.h>
#include <sys/stat.h>

bool hasFailed(const char *check) {
    const char *path = getenv("RESULTS");
    FILE *results = path ? fopen(path, "r") : NULL;
    bool found = false;
    for (char line[256], name[64]; results && fgets(line, sizeof line, results);)
        found |= sscanf(line, "FAIL %63s", name) == 1 && !strcmp(name, check);
    if (results) fclose(results);
    return found;
}

void expectGist(const char *check, int client, const char *sent, const char *reply,
                const char *gist) {
    const char *wanted = hasFailed(check) ? gist : "";
    if (!inputComes(client)) failExpecting(quoteText(sent), quoteText(reply), "nothing");
    if (!*wanted) expectReplyTo(client, sent, reply);
    while (*wanted) {
        char input[8192];
        ssize_t used = 0,
                count = inputComes(client) ? recv(client, input, sizeof input, MSG_PEEK) : 0;
        if (count <= 0) fail("%s never came.", quoteText(gist));
        for (; used < count && *wanted; used++)
            wanted = input[used] == *wanted ? wanted + 1 : gist + (input[used] == *gist);
        receiveExactly(client, input, used, settings.patience);
    }
}

void expectIdleUnlessFailed(const char *check) {
    if (!hasFailed(check)) expectIdle();
}

/* Whatever it speaks, a server that still works closes a lone client whose input has ended. */
static bool stillServes(void) {
    thawServer();
    struct stat file;
    for (int fd = STDERR_FILENO + 1; fd < 1024; fd++)
        if (fstat(fd, &file) == 0 && S_ISSOCK(file.st_mode)) resetConnection(fd);
    int client = connectTo(serverPort);
    if (client == -1) return false;
    shutdown(client, SHUT_WR);
    if (!inputComes(client)) return false;
    char ignored[4096];
    receiveUntilEof(client, ignored, sizeof ignored, settings.patience);
    return errno != ETIMEDOUT;
}

static const char *describeCollapse(void) {
    bool hangs = isRunning(&server) && !stillServes();
    waitForExit(&server, 0.1); /* a dying server's sockets close just before it can be reaped */
    if (serverHasDied() || findSanitizerReport(&server)) return "crashes";
    return hangs ? "hangs" : NULL;
}

static const char *symptom = "", *markPath;

void symptomIs(const char *collapse) {
    symptom = collapse;
}

static void noteCollapse(void) {
    const char *collapse = server.pid && access(markPath, F_OK) != 0 ? describeCollapse() : NULL;
    if (collapse && strcmp(collapse, symptom) != 0) close(creat(markPath, 0600));
}

__attribute__((constructor)) static void watchForCollapse(void) {
    markPath = getenv("COLLAPSE");
    if (markPath) afterDiagnosis = noteCollapse;
}
