/* Starting the server as a Redis. Flags are one string, in which the word FOLDER stands for
 * testFolder. Afterwards serverPort is the Redis port, so newClient() connects there. */
#ifndef CHECKER_REDIS_SERVER_H
#define CHECKER_REDIS_SERVER_H

#include "../../common/process.h"

extern ProcessOptions serverLimits; /* for those started from now on */
extern int echoPort;

bool tryStartRedis(const char *flags);
/* A server that does not start skips a CHECK, and fails a TEST. startRedis returns a client. */
void launchRedis(const char *flags);
int startRedis(const char *flags);

/* Starts another server, which must exit with status 1 after an error line that holds `mention`. */
void expectRefusal(const char *flags, const char *mention);

#endif
