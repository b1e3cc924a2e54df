/* Clients that fail the check when the server lets them down. */
#ifndef CHECKER_CLIENT_H
#define CHECKER_CLIENT_H

#include "server.h"

/* Each returns a connected socket. A narrow client has tiny buffers, so it is soon full. */
int newClient(void);
int newNarrowClient(void);
/* One that has had an echo, so the server is known to have accepted it. Tries again if turned
 * away, because the server may not have noticed yet that others left. */
int newServedClient(void);
/* Adds served clients until `clients` holds `count`, of which `have` are there already. */
void growCrowd(int clients[], int have, int count);
/* Connects clients until one is not served, and returns how many were. */
int fillServer(int clients[], int max);

void say(int client, const char *text);
void sayBytes(int client, const void *bytes, size_t length);
/* A failure quotes what that client last said, unless it is given a `sent` to show instead. */
void rememberSent(int client, const void *bytes, size_t length);
const char *lastSent(int client);

void expectReply(int client, const char *reply);
void expectReplyBytes(int client, const void *reply, size_t length);
void expectReplyTo(int client, const char *sent, const char *reply);
void expectEcho(int client, const char *text);
void expectEchoOfBytes(int client, const void *bytes, size_t length);
void expectNothingYet(int client, double seconds);
/* Reads until the end, or a silence of `seconds`. Returns how many bytes came. */
size_t discardInput(int client, double seconds);
/* The server closes the connection and sends nothing more. */
void expectClosed(int client);
void expectClosedAfter(int client, const char *sent);

/* Sends a line and tells how it went, without judging. IGNORED: the server slept on it. */
typedef enum Welcome { SERVED, TURNED_AWAY, IGNORED } Welcome;
Welcome greet(int client);

#endif
