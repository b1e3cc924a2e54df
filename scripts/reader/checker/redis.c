#include "redis.h"

#include "check.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TEXT_SIZE = 1024, MAX_FLAGS = 6 };

bool tryStartRedis(const char *const flags[], const ProcessOptions *options) {
    /* Twice, because another program can take the port between our choosing and its binding. */
    for (int attempt = 0; attempt < 2; attempt++) {
        int port = freePort();
        char portText[16];
        snprintf(portText, sizeof portText, "%d", port);
        const char *all[MAX_FLAGS + 3] = {"--redis-port", portText};
        for (int i = 0; flags && flags[i] && i < MAX_FLAGS; i++) all[i + 2] = flags[i];
        if (!tryStartServer(all, options)) continue;
        /* A server that has gone to sleep has opened all the ports that it means to. */
        WAIT_UNTIL(serverIsAsleep() || waitUntilListening(&server, port, 0), settings.patience);
        serverPort = port;
        if (waitUntilListening(&server, port, 0.5)) return true;
        if (isRunning(&server)) break;
    }
    return false;
}

int startRedis(const char *const flags[], const ProcessOptions *options) {
    if (!settings.hasRedisPort && settings.demand) {
        startServer(NULL); /* it may not start at all, */
        tryStartServer(FLAGS("--redis-port", "0"),
                       NULL); /* or have a reason for the verdict to show */
    }
    step("starting the server with --redis-port", "");
    if (!settings.hasRedisPort) lack("The server takes no --redis-port.");
    if (tryStartRedis(flags, options)) return newClient();
    if (isRunning(&server)) lack("The server does not listen on its --redis-port.");
    const char *named = "--redis-port";
    for (; flags && *flags; flags += 2) named = formatText("%s, %s", named, *flags);
    lack("The server does not start with these flags: %s.", named);
}

void tell(int client, const char *commands) {
    say(client, asResp(commands));
}

const char *receiveAnswer(int client) {
    static char reply[TEXT_SIZE];
    char *line = reply;
    for (long lines = 1; lines > 0; lines--) {
        size_t length = receiveLine(client, line, reply + sizeof reply - line, settings.patience);
        if (length == 0) break;
        long number = atol(line + 1);
        if (*line == '$' && number >= 0) lines++;
        if (*line == '*' && number > 0) lines += number;
        line += length;
    }
    return reply;
}

const char *ask(int client, const char *command) {
    const char *request = asResp(command), *reply;
    WAIT_UNTIL((say(client, request), strncmp(reply = receiveAnswer(client), "-LOADING", 8) != 0),
               settings.patience);
    if (*reply) return reply;
    const char *reason = describeErrno(errno);
    failExchange(quoteText(command), formatText("nothing: %s", reason));
}

void expectAnswer(int client, const char *command, const char *reply) {
    const char *got = ask(client, command);
    if (strcmp(got, reply) != 0)
        failExpecting(quoteText(command), quoteText(reply), quoteText(got));
}

void expectAnswerStarting(int client, const char *command, const char *start) {
    const char *got = ask(client, command);
    if (strncmp(got, start, strlen(start)) != 0)
        failExpecting(quoteText(command), formatText("%s and so on", quoteText(start)),
                      quoteText(got));
}

long infoField(int client, const char *section, const char *label) {
    char text[TEXT_SIZE] = "";
    tell(client, formatText("INFO %s", section));
    receiveLine(client, text, sizeof text, settings.patience);
    size_t length = *text == '$' ? (size_t)atol(text + 1) + 2 : 0;
    if (length < sizeof text) text[receiveExactly(client, text, length, settings.patience)] = '\0';
    const char *found = strstr(text, label);
    if (!found) fail("INFO %s has no %s", section, label);
    return atol(found + strlen(label));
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
