/* A client's socket, whatever is spoken on it. A protocol reads when told to and queues replies;
 * this layer sends them, once a turn, and sees to full sockets, idleness and closing. */
#ifndef CONNECTION_H
#define CONNECTION_H

#include "ae/ae.h"
#include "list.h"
#include "output.h"

#define READ_SIZE (16 * 1024)
#define OUTPUT_LIMIT (1 << 30)

typedef struct connection connection;

typedef struct protocol {
    const char *refusal; /* the line for a client that there is no room for */
    bool pauseWhenFull;  /* stop reading from a client that is not taking its replies */
    bool needsBarrier;   /* no reply may leave before beforesleep has run */
    void (*onOpen)(connection *conn); /* optional */
    void (*onReadable)(connection *conn);
    void (*onFree)(connection *conn); /* optional */
} protocol;

struct connection {
    aeEventLoop *loop;
    const protocol *protocol;
    void *state; /* the protocol's own */
    int fd;
    bool closed;
    bool mayIdle;            /* exempt from --timeout */
    const char *closeReason; /* set once it is closing: it takes no more input and no new output */
    outputQueue output;
    size_t outputLimit;
    long long lastActive;
    long long idleTimer;  /* AE_ERR if it has none */
    listNode node;        /* in the open connections, then in the closed ones */
    listNode pendingNode; /* in the pending writes */
};

extern list openConnections;
extern int connectionCount;

void connOpen(aeEventLoop *loop, int fd, const protocol *protocol);
/* Returns how many bytes arrived. After 0 the connection may be closing, which needs no action. */
size_t connRead(connection *conn, char *buffer, size_t size);
/* Only queues the bytes: they leave in handleClientsWithPendingWrites. */
void connWrite(connection *conn, const char *bytes, size_t length);
void connSetMayIdle(connection *conn, bool mayIdle);
/* Asks the kernel, which may know of a hang-up that the loop has not come to yet. */
bool connIsAlive(const connection *conn);

/* After either, `conn` stays valid until freeClosedConnections, so any handler may close any. */
void connClose(connection *conn, const char *reason);
void connCloseAfterReply(connection *conn, const char *reason);

/* For beforesleep. */
void handleClientsWithPendingWrites(void);
void freeClosedConnections(void);

#endif
