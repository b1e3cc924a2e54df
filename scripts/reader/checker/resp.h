/* A client of Redis. A CHECK sends a command's words as an array, which is all that a half-built
 * server knows, with a semicolon between commands that go in one piece. A TEST sends them as a
 * typed line, so it can use quotes and escapes. */
#ifndef CHECKER_RESP_H
#define CHECKER_RESP_H

#define OK "+OK\r\n"
#define PONG "+PONG\r\n"
#define QUEUED "+QUEUED\r\n"
#define NIL "$-1\r\n"

void tell(int client, const char *commands);

/* Sends it a byte at a time, and expects `reply` after the last and nothing before. */
void expectInPieces(int client, const char *command, const char *reply);

/* One whole reply, or as much as came. It lasts until the next. readReply fails if nothing came. */
const char *receiveAnswer(int client);
const char *readReply(int client);

/* Each sends one command and reads its reply. It asks again while that is -LOADING. */
const char *ask(int client, const char *command);
long long askNumber(int client, const char *command); /* an integer, a bulk of one, or nil: 0 */
void expect(int client, const char *command, const char *reply);
void expectMention(int client, const char *command, const char *part);
/* Asks again and again, until the reply holds `part`. */
void awaitMention(int client, const char *command, const char *part);

typedef struct Exchange {
    const char *request, *reply;
} Exchange;

#define play(client, exchanges) FOR_EACH(row, exchanges) expect(client, row->request, row->reply)

/* The number that follows `label`, which must be there. */
long long numberAfter(const char *text, const char *label);
/* These two read INFO as the book's Redis words it. `block` returns once the server has set the
 * client aside, which `observer`, any other client, finds out. */
long long infoField(int client, const char *name);
void block(int client, const char *command, int observer);

/* Its bytes are random, so that a snapshot cannot pack them. */
void setMegabyte(int client, const char *key);

/* Runs a valid command, and skips the check if the reply is an error, whatever its words. */
void needCommand(int client, const char *command);
void needDeadlines(int client);

#endif
