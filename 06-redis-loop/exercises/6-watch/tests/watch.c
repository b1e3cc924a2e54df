#include "../../../../scripts/exercises/marks.h"
#include "../../../../scripts/reader/checker/redis.h"

#include <sys/stat.h>

#define RAN "*1\r\n" PONG
#define NULL_ARRAY "*-1\r\n"

/* The form of a refusal is for `replies` to judge. */
static bool isSameOutcome(const char *reply, const char *wanted) {
    if (strcmp(wanted, NULL_ARRAY) != 0 || !hasFailed("watch/replies"))
        return !strcmp(reply, wanted);
    return *reply != '*' || atoi(reply + 1) <= 0;
}

static void expectRefusedExec(int client) {
    const char *reply = ask(client, "EXEC");
    if (!isSameOutcome(reply, NULL_ARRAY))
        fail("sent     EXEC\nexpected %s\ngot      %s", quoteText(NULL_ARRAY), quoteText(reply));
}

/* `story` is for the failure's message, since the last request is always the same. */
static void expectExec(int client, const char *wanted, const char *story) {
    story = join(story, "", ""); /* one from formatText would not last */
    expect(client, "MULTI", OK);
    expect(client, "PING", QUEUED);
    const char *reply = ask(client, "EXEC");
    if (!isSameOutcome(reply, wanted))
        fail("after    %s\nsent     MULTI, PING, EXEC\nexpected %s\ngot      %s", story,
             quoteText(wanted), quoteText(reply));
    if (hasFailed("watch/forgetting")) ask(client, "UNWATCH");
}

/* Semicolons part the requests, whose replies are not judged. */
static void askAll(int client, const char *requests) {
    while (*requests) {
        int length = (int)strcspn(requests, ";");
        ask(client, formatText("%.*s", length, requests));
        requests += length + strspn(requests + length, "; ");
    }
}

typedef struct Case {
    const char *before, *after; /* the WATCH */
} Case;

static void tryCase(int watcher, int actor, const Case *c, const char *wanted) {
    expect(actor, "FLUSHALL", OK);
    askAll(actor, c->before);
    expect(watcher, "WATCH k", OK);
    askAll(actor, c->after);
    expectExec(watcher, wanted,
               formatText("%s%sWATCH k; and from %s: %s", c->before, *c->before ? "; " : "",
                          actor == watcher ? "the watcher" : "another client", c->after));
}

TEST(replies, "EXEC must run all of its commands if no watched key has changed, or else none") {
    static const Exchange exchanges[] = {
        {"WATCH k", OK},
        {"MULTI", OK},
        {"INCR k", QUEUED},
        {"INCR k", QUEUED},
        {"EXEC", "*2\r\n:1\r\n:2\r\n"},
        {"watch a k b", OK},
        {"INCR k", ":3\r\n"},
        {"MULTI", OK},
        {"INCR k", QUEUED},
        {"SET other v", QUEUED},
        {"EXEC", NULL_ARRAY},
        {"MGET k other", "*2\r\n$1\r\n3\r\n" NIL},
        {"EXEC", "-ERR EXEC without MULTI\r\n"},
        {"UNWATCH", OK},
        {"WATCH", "-ERR wrong number of arguments for 'watch' command\r\n"},
        {"UNWATCH k", "-ERR wrong number of arguments for 'unwatch' command\r\n"},
        {"MULTI", OK},
        {"WATCH k", "-ERR WATCH inside MULTI is not allowed\r\n"},
        {"UNWATCH", QUEUED},
        {"EXEC", "*1\r\n" OK},
        {"WATCH k", OK},
        {"INCR k", ":4\r\n"},
        {"MULTI", OK},
        {"GET", "-ERR wrong number of arguments for 'get' command\r\n"},
        {"EXEC", "-EXECABORT Transaction discarded because of previous errors.\r\n"},
    };
    int client = startRedis("");
    play(client, exchanges);
    askAll(client, "HELLO 3; WATCH k; INCR k");
    expectExec(client, "_\r\n", "HELLO 3; WATCH k; INCR k");
}

TEST(changes, "every way of changing a key counts, even if the key ends up as it was") {
    static const Case cases[] = {
        {"", "SET k v"},
        {"", "SETNX k v"},
        {"", "INCR k"},
        {"", "LPUSH k a"},
        {"", "SET k v; DEL k"},
        {"SET k v", "SET k v"},
        {"SET k v", "SET k longer; SET k v"},
        {"SET k v", "SET k w EX 1000"},
        {"SET k v", "SETEX k 1000 w"},
        {"SET k v", "MSET a 1 k w"},
        {"SET k 1", "DECRBY k 0"},
        {"SET k v", "DEL a k"},
        {"SET k v", "UNLINK k"},
        {"SET k v", "EXPIRE k 1000"},
        {"SET k v", "PEXPIREAT k 1"},
        {"SET k v EX 1000", "PERSIST k"},
        {"SET k v", "FLUSHALL"},
        {"SET k v", "FLUSHDB"},
        {"RPUSH k a", "RPUSH k b"},
        {"RPUSH k a", "SET k v"},
        {"RPUSH k a", "LPOP k"},
        {"RPUSH k a b c", "RPOP k 2"},
        {"RPUSH k a b", "BLPOP none k 0"},
    };
    int watcher = startRedis(""), other = newClient(), waiter = newClient();
    FOR_EACH(c, cases) {
        tryCase(watcher, other, c, NULL_ARRAY);
        tryCase(watcher, watcher, c, NULL_ARRAY);
    }
    tryCase(watcher, other, &(Case){"", "MULTI; SET k v; EXEC"}, NULL_ARRAY);

    expect(other, "FLUSHALL", OK);
    block(waiter, "BLPOP k 0", other);
    expect(watcher, "WATCH k", OK);
    expect(other, "RPUSH k a", ":1\r\n");
    expectReply(waiter, asResp("k a"));
    expectExec(watcher, NULL_ARRAY, "WATCH k, and a push to k that a waiter took at once");

    askAll(watcher, "WATCH k; MULTI; PING");
    expect(other, "SET k v", OK);
    expectRefusedExec(watcher);
}

TEST(noChanges, "a command that leaves the watched key alone must not fail the EXEC") {
    static const Case cases[] = {
        {"SET k v", "GET k; MGET k; STRLEN k; EXISTS k; TYPE k; TTL k; KEYS *; SCAN 0"},
        {"RPUSH k a", "LLEN k; LRANGE k 0 -1"},
        {"SET k v", "SET K v; SET kk v; DEL kk"},
        {"SET k v", "SET a k; MSET a k b k; RPUSH list k"},
        {"SET k v", "SET k w NX"},
        {"SET k v", "SETNX k w"},
        {"SET k v", "SET k w EX 0"},
        {"SET k v", "INCR k"},
        {"SET k v", "LPUSH k a; RPOP k"},
        {"SET k v", "PERSIST k"},
        {"SET k v", "EXPIRE k 1000 XX"},
        {"SET k v EX 1000", "EXPIRE k 10 GT"},
        {"SET k v", "FLUSHALL wrongly"},
        {"SET k v", "MULTI; DEL k; DISCARD"},
        {"RPUSH k a", "LPOP k 0"},
        {"RPUSH k a; RPUSH first a", "BLPOP first k 0"},
        {"", "SET k v XX"},
        {"", "EXPIRE k 1000"},
        {"", "LPOP k"},
        {"SET a v", "DEL k a"},
        {"SET a v", "FLUSHALL"},
    };
    int watcher = startRedis(""), other = newClient();
    FOR_EACH(c, cases) tryCase(watcher, other, c, RAN);
    tryCase(watcher, other, &(Case){"", "SET k v"}, NULL_ARRAY); /* or doing nothing would pass */
}

/* On a busy machine the key may be gone before it is watched, and then it gets longer to live. */
static void watchUntilDeadline(int watcher) {
    for (int ms = 20; ms < PATIENCE * 1000; ms *= 2) {
        expect(watcher, formatText("SET k v PX %d", ms), OK);
        expect(watcher, "WATCH k", OK);
        if (askNumber(watcher, "EXISTS k")) {
            sleepSeconds((ms + 5) / 1000.0);
            return;
        }
        expect(watcher, "UNWATCH", OK);
    }
    fail("expected a key to last until its deadline");
}

TEST(expiry, "a key changes when its deadline passes after the WATCH, and not when it is deleted "
             "for a deadline that had passed before") {
    int watcher = startRedis("--hz 1"), other = newClient();
    for (int round = 0; round < 3; round++) { /* the cron may sweep the key in one of them */
        watchUntilDeadline(watcher);
        expectExec(watcher, NULL_ARRAY, "WATCH k, and k's deadline, with no command on k since");

        say(watcher, "SET k v PXAT 1\r\nWATCH k\r\nGET k\r\n");
        expectReply(watcher, OK OK NIL);
        expectExec(watcher, RAN, "SET k v PXAT 1; WATCH k; GET k");
    }
    watchUntilDeadline(watcher);
    expect(other, "GET k", NIL);
    expectExec(watcher, NULL_ARRAY, "WATCH k, k's deadline, and another client's GET k");
    tryCase(watcher, other, &(Case){"SET k v EX 1000", "TTL k"}, RAN);
    stopServer();

    watcher = startRedis("--hz 100");
    watchUntilDeadline(watcher);
    awaitMention(watcher, "DBSIZE", ":0\r\n");
    expectExec(watcher, NULL_ARRAY, "WATCH k, k's deadline, and the cron's deleting k");
}

TEST(forgetting, "UNWATCH and the end of a transaction forget the keys, and nothing else does") {
    static const char *const endings[] = {"UNWATCH", "MULTI; EXEC", "MULTI; DISCARD",
                                          "MULTI; GET; EXEC", "MULTI; EXEC wrongly"};
    static const char *const others[] = {"EXEC", "DISCARD", "WATCH k", "WATCH b", "UNWATCH k"};
    int client = startRedis("");
    expect(client, "WATCH k", OK);
    FOR_EACH(ending, endings) {
        const char *stories[] = {join("WATCH a k; ", *ending, "; INCR k; INCR a"),
                                 join("WATCH k; INCR k; ", *ending, "; WATCH k")};
        FOR_EACH(story, stories) {
            askAll(client, *story);
            expectExec(client, RAN, *story);
        }
    }
    FOR_EACH(other, others) {
        const char *stories[] = {join("WATCH k; ", *other, "; INCR k"),
                                 join("WATCH k; INCR k; ", *other, "")};
        FOR_EACH(story, stories) {
            askAll(client, *story);
            expectExec(client, NULL_ARRAY, *story);
        }
    }
    askAll(client, "WATCH k; INCR k; MULTI; UNWATCH");
    expectRefusedExec(client);
    askAll(client, "MULTI; WATCH k");
    expect(newClient(), "SET k 0", OK);
    expect(client, "EXEC", "*0\r\n");
}

TEST(manyWatchers, "each client has its own keys, which may hold any bytes, and go when it does") {
    int writer = startRedis(""), early = newClient(), late = newClient(), quits = newClient();
    int leaves = newClient(), alsoEarly = newClient();
    int watchers[] = {early, quits, leaves, alsoEarly};
    FOR_EACH(watcher, watchers) expect(*watcher, "WATCH k k", OK);
    expect(quits, "UNWATCH", OK);
    askAll(leaves, "WATCH alone; MULTI");
    resetConnection(leaves);
    awaitMention(writer, "INFO clients", "connected_clients:5\r\n");
    int heir = newClient();
    expect(heir, "PING", PONG);
    expect(writer, "MSET k 1 alone 1", OK);
    expect(late, "WATCH k", OK);
    expectExec(early, NULL_ARRAY, "a change to a key that several clients watch");
    expectExec(late, RAN, "a WATCH that came after the change that others saw");
    expectExec(alsoEarly, NULL_ARRAY, "a change to a watched key, and another watcher's EXEC");
    expectExec(quits, RAN, "UNWATCH, and a change to a key that others still watch");
    expectExec(heir, RAN, "a change to the keys of a client that has gone");

    expect(early, "WATCH \"a\\x00b\"", OK);
    expect(late, "WATCH \"a\\x00c\" a", OK);
    expect(writer, "SET \"a\\x00b\" v", OK);
    expectExec(early, NULL_ARRAY, "a change to a watched key whose name holds a NUL");
    expectExec(late, RAN, "a change to a key whose name differs only after a NUL");

    expect(early, join("WATCH", repeat(" key%d", 1000), ""), OK);
    expect(late, join("WATCH", repeat(" key%d", 999), ""), OK);
    expect(writer, "SET key999 v", OK);
    expectExec(early, NULL_ARRAY, "a change to the last of 1000 watched keys");
    expectExec(late, RAN, "a change to none of 999 watched keys");
    expect(early, "WATCH k", OK); /* so that the server stops with a watcher */
}

TEST(logAndReplica, "a failed EXEC logs nothing, and what a master sends changes keys too") {
    expectEqual(mkdir("master", 0700), 0);
    int writer = startRedis("--dir master"), masterPort = serverPort;
    Process master = setServerAside();
    expect(writer, "RPUSH new a", ":1\r\n");

    int client = loadLog(""), gains = newClient(), loses = newClient();
    expect(client, "WATCH k", OK);
    askAll(client, "SET k 1; MULTI; SET k 2; RPUSH list a");
    expectRefusedExec(client);
    askAll(client, "WATCH k; UNWATCH; WATCH k; MULTI; SET k 3");
    expect(client, "EXEC", "*1\r\n" OK);
    expectLog(asResp("SET k 1;MULTI;SET k 3;EXEC"));

    expect(gains, "WATCH new", OK);
    expect(loses, "WATCH k", OK);
    expect(client, formatText("REPLICAOF 127.0.0.1 %d", masterPort), OK);
    awaitMention(client, "INFO replication", "master_link_status:up");
    expectExec(gains, NULL_ARRAY, "WATCH new, and a master's snapshot that has that key");
    expectExec(loses, NULL_ARRAY, "WATCH k, and a master's snapshot that lacks that key");

    expect(gains, "WATCH new", OK);
    expect(loses, "WATCH k", OK);
    expect(writer, "RPUSH new b", ":2\r\n");
    awaitMention(client, "LLEN new", ":2\r\n");
    expectExec(gains, NULL_ARRAY, "WATCH new on a replica, and RPUSH new b on its master");
    expectExec(loses, RAN, "WATCH k on a replica, and RPUSH new b on its master");
    freeProcess(&master);
    remove("master/snapshot.rdb");
}
