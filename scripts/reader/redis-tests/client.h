/* Talking to the server. A client is its socket. Whatever does not go as expected fails the test,
 * and says what that client last sent. */
#ifndef CLIENT_H
#define CLIENT_H

#include "server.h"

#include <sys/socket.h>
#include <unistd.h>

#define OK "+OK\r\n"
#define PONG "+PONG\r\n"
#define QUEUED "+QUEUED\r\n"
#define NIL "$-1\r\n"

int newClient(void);
/* Starts the server, and returns a client of it. */
int startAndConnect(const char *flags);

/* These send exactly the bytes given. sendTooMuch does not mind if the server hangs up. */
void sendBytes(int fd, const char *bytes, size_t length);
void sendRaw(int fd, const char *text);
void sendTooMuch(int fd, const char *text);
/* Adds the CRLF that makes it an inline request. */
void sendLine(int fd, const char *line);

/* One whole reply, as RESP. It lasts until the next is read. */
const char *readReply(int fd);
void expectBytes(int fd, const char *wanted, size_t length);
void expectReply(int fd, const char *wanted);
void expectClosed(int fd);
/* For after another client's round trip, which gives the server its chance to be wrong. */
void expectNothingYet(int fd);

/* Each sends one inline request, and reads its reply. */
const char *ask(int fd, const char *request);
long long askNumber(int fd, const char *request); /* an integer, a bulk that holds one, or nil: 0 */
void expect(int fd, const char *request, const char *wanted);
void expectMention(int fd, const char *request, const char *part);
/* Asks again and again, until the reply holds `part`. */
void awaitMention(int fd, const char *request, const char *part);

typedef struct Exchange {
    const char *request, *reply;
} Exchange;

#define play(fd, exchanges) FOR_EACH(step, exchanges) expect(fd, step->request, step->reply)

/* The number that follows `label`, which must be there. */
long long numberAfter(const char *text, const char *label);
long long infoField(int fd, const char *name);

/* Returns once the server has set the client aside. `observer` is any other client. */
void block(int fd, const char *request, int observer);

/* Long texts, which last until the test ends. A pattern may hold one %d or %06d, which counts from
 * 0. */
const char *repeat(const char *pattern, int count);
const char *join(const char *first, const char *second, const char *third);

#endif
