/* For the checks that speak RESP. A reader's Redis may be half built, so what it lacks skips a
 * check, and only what it does wrongly fails one.
 *
 * Commands are written as words, with a semicolon between those that are sent in one piece. */
#ifndef CHECKER_REDIS_H
#define CHECKER_REDIS_H

#include "../../common/process.h"

/* Starts the server with --redis-port and up to six more flags. newClient() then connects there. */
bool tryStartRedis(const char *const flags[], const ProcessOptions *options);
/* The same, but it skips the check if that fails, and returns a client. */
int startRedis(const char *const flags[], const ProcessOptions *options);

void tell(int client, const char *commands);
/* One whole reply, or as much as came. No value in it may hold a newline. */
const char *receiveAnswer(int client);
/* Sends one command and returns the reply. It asks again while that is -LOADING. */
const char *ask(int client, const char *command);
void expectAnswer(int client, const char *command, const char *reply);
/* Takes the reply's first bytes, as in "-ERR". */
void expectAnswerStarting(int client, const char *command, const char *start);
/* A number from INFO, as the book's Redis words it: "aof_fsyncs:" or "rehashing=". */
long infoField(int client, const char *section, const char *label);

/* Runs a valid command, and skips the check if the reply is an error, whatever its words. */
void needCommand(int client, const char *command);
void needDeadlines(int client);

#endif
