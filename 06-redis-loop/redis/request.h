/* From a client's input to one request after another. Start reading Redis here. */
#ifndef REDIS_REQUEST_H
#define REDIS_REQUEST_H

#include "../connection.h"

extern protocol redisProtocol;

/* For beforesleep: gives a time slice to each client that resumeLater has put in line. */
void resumeClients(void);
bool hasClientsToResume(void);

#endif
