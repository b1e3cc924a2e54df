/* hiredis ships an adapter written for Redis's own loop. Here it runs, as installed, on ours. */
#include "../../common/common.h"

#include <hiredis/adapters/ae.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PIPELINE 10000
#define LARGE (16 << 20) /* more than a socket holds, so writing and reading take many turns */

static aeEventLoop *loop;
static int port;

static int giveUp(aeEventLoop *loop, long long id, void *clientData) {
    AE_NOTUSED(id);
    AE_NOTUSED(clientData);
    aeStop(loop);
    return AE_NOMORE;
}

/* Runs the loop until a callback stops it. False if time runs out first. */
static bool runLoop(void) {
    long long deadline = aeCreateTimeEvent(loop, PATIENCE * 1000, giveUp, NULL, NULL);
    aeMain(loop);
    return aeDeleteTimeEvent(loop, deadline) == AE_OK;
}

static redisAsyncContext *connectClient(void) {
    redisAsyncContext *client = redisAsyncConnect("127.0.0.1", port);
    if (client && !client->err && redisAeAttach(loop, client) == REDIS_OK) return client;
    reportFail("cannot connect to redis-server: %s", client ? client->errstr : "out of memory");
    exit(reportTotals());
}

typedef struct Expected {
    const char *text;
    bool arrived;
} Expected;

/* Of an array, the last element is compared. hiredis passes NULL if the connection has gone. */
static void onReply(redisAsyncContext *client, void *given, void *clientData) {
    AE_NOTUSED(client);
    const redisReply *reply = given;
    Expected *expected = clientData;
    if (reply && reply->elements > 0) reply = reply->element[reply->elements - 1];
    expected->arrived = reply && reply->str && strcmp(reply->str, expected->text) == 0;
    aeStop(loop);
}

static void testPing(redisAsyncContext *client) {
    static Expected pong = {"PONG", false};
    redisAsyncCommand(client, onReply, &pong, "PING");
    report(runLoop() && pong.arrived, "PING gets PONG on %s", aeGetApiName());
    report(aeGetFileEvents(loop, client->c.fd) == AE_READABLE,
           "with nothing left to send, the socket is watched only for reading");
}

static void onCount(redisAsyncContext *client, void *given, void *clientData) {
    AE_NOTUSED(client);
    const redisReply *reply = given;
    int *count = clientData;
    if (!reply || reply->integer != *count + 1 || ++*count == PIPELINE) aeStop(loop);
}

static void testPipeline(redisAsyncContext *client) {
    static int count;
    for (int i = 0; i < PIPELINE; i++) redisAsyncCommand(client, onCount, &count, "INCR counter");
    runLoop();
    report(count == PIPELINE, "%d of %d pipelined replies come in order", count, PIPELINE);
}

static void testLargeValue(redisAsyncContext *client) {
    static char value[LARGE + 1];
    static Expected echo = {value, false};
    for (int i = 0; i < LARGE; i++) value[i] = 'a' + i % 23;
    redisAsyncCommand(client, onReply, &echo, "ECHO %s", value);
    report(runLoop() && echo.arrived, "a value of %d MiB comes back whole", LARGE >> 20);
}

static int push(aeEventLoop *loop, long long id, void *client) {
    AE_NOTUSED(loop);
    AE_NOTUSED(id);
    redisAsyncCommand(client, NULL, NULL, "RPUSH jobs hello");
    return AE_NOMORE;
}

static void testTimerAndTwoClients(redisAsyncContext *client) {
    static Expected job = {"hello", false};
    redisAsyncContext *waiter = connectClient();
    redisAsyncCommand(waiter, onReply, &job, "BLPOP jobs 0");
    aeCreateTimeEvent(loop, 20, push, client, NULL);
    report(runLoop() && job.arrived, "a timer's RPUSH on one client ends the BLPOP of another");
    redisAsyncFree(waiter);
}

static void onDisconnect(const redisAsyncContext *client, int status) {
    AE_NOTUSED(client);
    if (status == REDIS_ERR) aeStop(loop);
}

/* hiredis frees the client from inside its read handler. */
static void testServerGoingAway(redisAsyncContext *client, Process *server) {
    int fd = client->c.fd;
    redisAsyncSetDisconnectCallback(client, onDisconnect);
    freeProcess(server);
    report(runLoop() && aeGetFileEvents(loop, fd) == AE_NONE,
           "when the server goes, the client is told and its events are deleted");
}

int main(void) {
    signal(SIGPIPE, SIG_IGN);
    port = freePort();
    const char *argv[] = {
        "redis-server", "--port", formatText("%d", port), "--bind",           "127.0.0.1",
        "--save",       "",       "--dbfilename",         "no-such-file.rdb", NULL};
    Process server;
    startProcess(&server, argv, NULL);
    if (!waitUntilListening(&server, port, PATIENCE)) {
        reportFail("redis-server %s:\n%s", describeExit(&server), processOutput(&server));
        return reportTotals();
    }
    loop = aeCreateEventLoop(1024);
    redisAsyncContext *client = connectClient();
    testPing(client);
    testPipeline(client);
    testLargeValue(client);
    testTimerAndTwoClients(client);
    testServerGoingAway(client, &server);
    aeDeleteEventLoop(loop);
    freeProcess(&server);
    return reportTotals();
}
