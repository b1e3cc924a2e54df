/* A replica and a master for the server to talk to. Nothing here knows a snapshot's format: what
 * our master sends is one that the server has written itself. */
#ifndef CHECKER_PEERS_H
#define CHECKER_PEERS_H

#include "redis.h"

typedef struct Snapshot {
    char *bytes;
    size_t length;
} Snapshot;

/* Returns a client of a server, with a folder of its own, in which `first` is `kept`. */
int startSaving(const char *flags);
/* Servers that start from now on can write no file longer than SMALL_DISK. */
void shrinkDisk(void);
enum { SMALL_DISK = 4096 };
/* As RESP, with a key so long that such a disk has room for one of these, but not for two. */
const char *largeCommand(const char *name, const char *lastWord);
/* Adds more data than the sockets between two programs can hold. */
void addBulk(int client);
bool hasSnapshot(void);
const char *snapshotPath(void);
/* Waits for the file. save() sends BGSAVE first. */
void expectSaved(void);
void save(int client);
/* Returns a client of a new server on the same folder. */
int restartSaving(void);
/* Stops the child that is writing a snapshot, once it has begun to. 0 if it was too quick. */
pid_t pauseChild(void);

/* One end of the connection between a master and a replica. */
typedef struct Peer {
    int fd, listener; /* only a master has a listener */
    long long offset; /* how far along the stream it is */
    char id[41];      /* of the history that a replica was offered */
    int requestsForAck;
} Peer;

/* As a replica, in this order. */
Peer askForSync(void);
Peer expectFullResync(int fd); /* for one that has sent PSYNC itself */
size_t expectSnapshotLength(Peer *replica);
Snapshot expectSnapshot(Peer *replica);
/* These two pass over PING, SELECT and REPLCONF. */
const char *nextWrite(Peer *replica);
void expectInStream(Peer *replica, const char *command);
/* Reads what has come so far. */
void drainStream(Peer *replica);
void acknowledge(const Peer *replica, long long offset);

/* What our master answers to PSYNC. */
#define MASTER_ID "0123456789abcdef0123456789abcdef01234567"
enum { FIRST_OFFSET = 1000 };

/* As a master, in this order. becomeMasterOf sends REPLICAOF, and returns the listener. */
int listenAsMaster(void);
int becomeMasterOf(int client, int listener);
Peer acceptReplica(int listener);
void answerHandshake(Peer *master, const char *answer);
/* All of those and a snapshot, which holds `first` but not `stale`, a key that the server had.
 * Any `commands` go in one piece with the snapshot's end. */
Peer lead(int client, const char *commands);
void sendStream(Peer *master, const char *commands);
/* Returns the largest offset that the replica acknowledged before it closed the link. */
long long awaitHangUp(const Peer *master);

#endif
