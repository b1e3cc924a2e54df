/* Snapshots, replicas and WAIT: what the rest of the server calls, and what these files share. */
#ifndef REDIS_REPLICATION_H
#define REDIS_REPLICATION_H

#include "../clients/reply.h"
#include "../commands/arguments.h"
#include "../commands/commands.h"
#include "../log/aof.h"
#include "rdb.h"

#include <sys/types.h>

/* files.c. A draft is written under a temporary name, and takes its real one only when it is whole
 * and on the disk. The functions that return an int return 0 or an errno. */
typedef struct draft {
    FILE *file; /* NULL if there is none */
    buffer path, finalPath;
} draft;

int openDraft(draft *d, const char *name);
int publishDraft(draft *d);
/* Also removes the file, if it has not been published. */
void closeDraft(draft *d);
/* At start-up, if there is one and no log. Exits if it cannot be read. */
void loadSnapshot(void);
/* Makes a snapshot that has arrived our data, and our log. Returns what is wrong, or NULL. */
const char *adoptSnapshot(draft *d);

/* child.c */
typedef struct snapshotChild {
    pid_t pid;    /* 0 if there is none */
    int lifeline; /* reaches the end of input when the child exits */
    aeEventLoop *loop;
    draft draft;
    char problem[64]; /* why the last one failed, or "" */
    long long forkNs;
} snapshotChild;

extern snapshotChild child;
bool startSnapshot(aeEventLoop *loop);
void abandonSnapshot(void);
/* For a server that is stopping. Exits if the snapshot was asked for and fails. */
void finishSnapshots(aeEventLoop *loop);

/* master.c */
typedef enum { WANTS_SNAPSHOT, AWAITS_SNAPSHOT, GETS_SNAPSHOT, ONLINE } replicaState;
typedef struct replica {
    connection *conn;
    replicaState state;
    int port, snapshotFd;
    off_t snapshotSent;
    outputQueue held;       /* the writes since its snapshot, until that has been sent */
    long long acknowledged; /* how far along the stream it is known to be */
    listNode node;
} replica;

extern list replicas;
#define FOR_EACH_REPLICA(r) for (replica *r = listFirst(&replicas); r; r = r->node.next->owner)
const char *replicationId(void);
/* `fd` is the finished snapshot, or -1 if it failed. */
void offerSnapshot(int fd);
void forgetReplica(client *c);
void pingReplicas(void);
/* For beforesleep. */
void feedReplicas(aeEventLoop *loop);
bool hasSnapshotToSend(void);

/* wait.c. For beforesleep. */
void wakeClientsInWait(void);

/* link.c and follow.c. The states are in the order in which they follow each other. */
typedef enum {
    LINK_STOPPED,
    LINK_DOWN,
    LINK_CONNECTING,
    LINK_SENT_PING,
    LINK_SENT_AUTH,
    LINK_SENT_PORT,
    LINK_SENT_ABILITY,
    LINK_SENT_PSYNC,
    LINK_AWAITS_SNAPSHOT,
    LINK_GETS_SNAPSHOT,
    LINK_UP
} linkState;

typedef struct masterLink {
    char host[48];
    int port, fd;
    aeEventLoop *loop;
    linkState state;
    long long lastHeard; /* or when the link last went down */
    char problem[256];   /* why it did */
    client client;       /* holds its input, and runs its commands */
    draft snapshot;
    long long snapshotLeft; /* in bytes, or -1 if endMark shows the end instead */
    char endMark[40];
    long long unfinished; /* the bytes of a transaction that has not ended */
    /* replayCommand, which is in the folder above, where this one may not reach. */
    const char *(*run)(client *c, const sliceArray *arguments);
} masterLink;

extern masterLink master;
void closeLink(linkState state);
PRINTF_LIKE(2) void dropLink(linkState state, const char *format, ...);
void tellMaster(const char *name, const char *first, const char *second);
void connectToMaster(void);
void tendLink(void);
void beginTransfer(const char *line);
void receiveSnapshot(void);
void followStream(void);
/* For beforesleep. */
void acknowledgeMaster(void);

/* status.c */
void replicationSection(buffer *out);
void describeSnapshots(buffer *out);

commandProc bgsaveCommand, psyncCommand, replconfCommand, waitCommand, replicaofCommand,
    roleCommand;

#endif
