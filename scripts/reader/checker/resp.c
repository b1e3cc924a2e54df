#include "resp.h"

#include "client.h"
#include "long_text.h"
#include "watch.h"

void tell(int client, const char *commands) {
    say(client, isBookTest() ? join(commands, "\r\n", "") : asResp(commands));
    rememberSent(client, commands, strlen(commands));
}

void expectInPieces(int client, const char *command, const char *reply) {
    const char *request = asResp(command);
    for (size_t sent = 1; sent < strlen(request); sent++) {
        sendSome(client, request + sent - 1, 1);
        rememberSent(client, request, sent);
        WAIT_UNTIL(serverIsAsleep(), 0.1);
        expectNothingYet(client, 0.001);
    }
    say(client, "\n");
    expectReplyTo(client, request, reply);
}

const char *receiveAnswer(int client) {
    static char reply[1 << 20];
    size_t length = 0;
    for (long valuesLeft = 1; valuesLeft > 0; valuesLeft--) {
        char *line = reply + length;
        length += receiveLine(client, line, sizeof reply - length, settings.patience);
        if (!strchr(line, '\n')) break;
        long number = atol(line + 1);
        if (number < 0 || number >= (long)(sizeof reply - length) - 2) continue;
        if (*line == '*' || *line == '%') valuesLeft += *line == '%' ? 2 * number : number;
        if (*line == '$' || *line == '=')
            length += receiveExactly(client, reply + length, number + 2, settings.patience);
    }
    reply[length] = '\0';
    return reply;
}

const char *readReply(int client) {
    const char *reply = receiveAnswer(client);
    if (*reply) return reply;
    const char *got = formatText("nothing: %s", describeErrno(errno));
    failExchange(lastSent(client), got);
}

const char *ask(int client, const char *command) {
    const char *reply, *kept = join(command, "", ""); /* one from formatText would not last */
    WAIT_UNTIL((tell(client, kept), strncmp(reply = readReply(client), "-LOADING", 8) != 0),
               settings.patience);
    return reply;
}

long long askNumber(int client, const char *command) {
    const char *reply = ask(client, command);
    if (*reply != ':' && *reply != '$')
        failExpecting(lastSent(client), "a number", quoteText(reply));
    return *reply == ':' ? atoll(reply + 1) : numberAfter(reply, "\n");
}

void expect(int client, const char *command, const char *reply) {
    const char *kept = join(reply, "", ""), *got = ask(client, command);
    if (strcmp(got, kept) != 0) failExpecting(lastSent(client), quoteText(kept), quoteText(got));
}

static void seekMention(int client, const char *command, const char *part, double seconds) {
    const char *reply, *kept = join(part, "", "");
    if (!WAIT_UNTIL(strstr(reply = ask(client, command), kept), seconds))
        failExpecting(lastSent(client), formatText("a reply that holds %s", quoteText(kept)),
                      quoteText(reply));
}

void expectMention(int client, const char *command, const char *part) {
    seekMention(client, command, part, 0);
}

void awaitMention(int client, const char *command, const char *part) {
    seekMention(client, command, part, settings.patience);
}

long long numberAfter(const char *text, const char *label) {
    const char *found = strstr(text, label);
    if (!found) fail("There is no %s in %s.", quoteText(label), quoteText(text));
    return atoll(found + strlen(label));
}

long long infoField(int client, const char *name) {
    const char *info = ask(client, "INFO");
    return numberAfter(info, formatText("\n%s:", name));
}

void block(int client, const char *command, int observer) {
    long long before = infoField(observer, "blocked_clients");
    tell(client, command);
    if (!WAIT_UNTIL(infoField(observer, "blocked_clients") > before, settings.patience))
        failExpecting(lastSent(client), "one more in INFO's blocked_clients", "no more");
}

void setMegabyte(int client, const char *key) {
    static char value[1 << 20];
    for (size_t i = 0; i < sizeof value; i++) value[i] = randomBelow(256);
    say(client,
        formatText("*3\r\n$3\r\nSET\r\n$%zu\r\n%s\r\n$%zu\r\n", strlen(key), key, sizeof value));
    sayBytes(client, value, sizeof value);
    say(client, "\r\n");
    expectReplyTo(client, "SET, with a value of 1 MB", OK);
}

void needCommand(int client, const char *command) {
    step("trying the commands that this check needs", "");
    const char *reply = ask(client, command);
    if (!strchr("+:$*", *reply) || strcmp(reply, asResp(command)) == 0)
        lack("The server does not know `%s` yet: it says %s.", command, quoteText(reply));
}

void needDeadlines(int client) {
    needCommand(client, "GET probe");
    if (*ask(client, "SET probe value PX never") == '+') lack("The server's SET ignores PX.");
    needCommand(client, "SET probe value PX 1");
}
