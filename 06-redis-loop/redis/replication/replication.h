/* Replicas and WAIT: what the rest of the server calls, and what these files share. */
#ifndef REDIS_REPLICATION_H
#define REDIS_REPLICATION_H

#include "../clients/reply.h"
#include "../commands/arguments.h"
#include "../commands/commands.h"
#include "../log/aof.h"
#include "../snapshot/snapshot.h"

/* history.c */
const char *replicationId(void);
void startNewHistory(void);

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
void forgetReplica(client *c);
void pingReplicas(void);
/* For beforesleep. */
void feedReplicas(aeEventLoop *loop);
bool hasSnapshotToSend(void);

/* wait.c. For beforesleep. */
void wakeClientsInWait(void);

/* All the rest is a replica's side. Its link to the master goes through these states. */
typedef enum {
    LINK_STOPPED, /* and stays so, until REPLICAOF */
    LINK_DOWN,    /* and is tried again in a second */
    LINK_CONNECTING,
    LINK_SHAKES_HANDS,
    LINK_AWAITS_SNAPSHOT,
    LINK_GETS_SNAPSHOT,
    LINK_UP
} linkState;

typedef enum { ASKED_PING, ASKED_AUTH, ASKED_PORT, ASKED_ABILITY, ASKED_PSYNC } question;

typedef struct masterLink {
    char host[48];
    int port, fd;
    aeEventLoop *loop;
    linkState state;
    long long lastHeard; /* or when the link last went down */
    char problem[256];   /* why it did */
    client client;       /* holds its input, and runs its commands */
    question asked;      /* last, in the handshake */

    /* The snapshot that is on its way. Its id and offset are not ours until its data is. */
    draft snapshot;
    char snapshotId[sizeof stream.id];
    long long snapshotOffset;
    long long snapshotLeft; /* in bytes, or -1 if endMark shows the end instead */
    char endMark[40];

    long long database;   /* that the stream's next write is for */
    long long unfinished; /* the bytes of a transaction that has not ended */
    bool wantsAck;
    /* replayCommand, which is in the folder above, where this one may not reach. */
    const char *(*run)(client *c, const sliceArray *arguments);
} masterLink;

/* link.c */
extern masterLink master;
void closeLink(linkState state);
PRINTF_LIKE(2) void dropLink(linkState state, const char *format, ...);
/* Sends a command of one to three words. NULL stands for a word that it lacks. */
void tellMaster(const char *name, const char *first, const char *second);

/* heartbeat.c. Between these two calls, nothing else may use the link. */
void startHeartbeat(void);
void stopHeartbeat(void);

/* transfer.c. The first two take a line from the master, and drop the link if it is wrong. */
void expectSnapshot(const char *line);
void beginTransfer(const char *line);
void receiveSnapshot(void);

/* handshake.c */
void startHandshake(void);
void takeLines(buffer *input);

/* follow.c */
void followStream(void);
/* For beforesleep. */
void acknowledgeMaster(void);

/* connect.c */
void connectToMaster(void);
void tendLink(void);

/* status.c */
void replicationSection(buffer *out);

commandProc psyncCommand, replconfCommand, waitCommand, replicaofCommand, roleCommand,
    readonlyCommand;

#endif
