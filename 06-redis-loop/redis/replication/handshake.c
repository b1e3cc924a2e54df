/* The questions that a replica asks first. A handler cannot wait for an answer, so it notes what it
 * has asked, and returns to the loop. */
#include "replication.h"

#include <string.h>

static void ask(question asked, const char *name, const char *first, const char *second) {
    master.asked = asked;
    tellMaster(name, first, second);
}

void startHandshake(void) {
    master.state = LINK_SHAKES_HANDS;
    ask(ASKED_PING, "PING", NULL, NULL);
}

static void askNext(void) {
    char port[16];
    snprintf(port, sizeof port, "%d", options.redisPort);
    if (master.asked == ASKED_PING && options.masterPassword)
        ask(ASKED_AUTH, "AUTH", options.masterPassword, NULL);
    else if (master.asked == ASKED_PING || master.asked == ASKED_AUTH)
        ask(ASKED_PORT, "REPLCONF", "listening-port", port); /* for the master's INFO */
    else if (master.asked == ASKED_PORT)
        ask(ASKED_ABILITY, "REPLCONF", "capa", "eof"); /* a snapshot need not come with its size */
    else
        ask(ASKED_PSYNC, "PSYNC", "?", "-1"); /* we have no history, so send everything */
}

/* A master with a password refuses even PING, but that too shows that it is alive. */
static bool isGoodAnswer(const char *line) {
    bool authIsNext = master.asked == ASKED_PING && options.masterPassword;
    return *line == '+' || (authIsNext && !strncmp(line, "-NOAUTH", 7));
}

static void takeLine(const char *line) {
    trace("    takeLine: the master answers");
    if (master.state == LINK_AWAITS_SNAPSHOT)
        beginTransfer(line);
    else if (!isGoodAnswer(line))
        dropLink(LINK_DOWN, "it answers '%.100s'%s", line,
                 strstr(line, "AUTH") || strstr(line, "PASS") ? ", so check --masterauth" : "");
    else if (master.asked == ASKED_PSYNC)
        expectSnapshot(line);
    else
        askNext();
}

/* Until its snapshot starts, the master sends lines. A blank one says that it is still there. */
void takeLines(buffer *input) {
    while (master.state == LINK_SHAKES_HANDS || master.state == LINK_AWAITS_SNAPSHOT) {
        char line[512] = "";
        size_t most = input->length < sizeof line ? input->length : sizeof line;
        const char *end = most > 0 ? memchr(input->bytes, '\n', most) : NULL;
        if (!end && most == sizeof line) dropLink(LINK_DOWN, "it does not speak like Redis");
        if (!end) return;
        memcpy(line, input->bytes, end - input->bytes);
        bufferConsume(input, end + 1 - input->bytes);
        line[strcspn(line, "\r")] = '\0';
        if (*line) takeLine(line);
    }
}
