#include "../../../../scripts/reader/checker/redis.h"

TEST(replies, "the command needs a row in table.c, and must reply before it deletes") {
    static const Exchange exchanges[] = {
        {"SET k hello", OK},
        {"GETDEL k", "$5\r\nhello\r\n"},
        {"EXISTS k", ":0\r\n"},
        {"getdel k", NIL},
        {"SET empty \"\"", OK},
        {"GETDEL empty", "$0\r\n\r\n"},
        {"SET expired v PXAT 1", OK},
        {"GETDEL expired", NIL},
        {"MULTI", OK},
        {"SET k v", QUEUED},
        {"GETDEL k", QUEUED},
        {"EXEC", "*2\r\n" OK "$1\r\nv\r\n"},
        {"DBSIZE", ":0\r\n"},
    };
    int client = startRedis("");
    play(client, exchanges);
}

TEST(refusals, "the row's arity counts the name, and a key of another type must be left alone") {
    static const Exchange exchanges[] = {
        {"GETDEL", "-ERR wrong number of arguments for 'getdel' command\r\n"},
        {"GETDEL a b", "-ERR wrong number of arguments for 'getdel' command\r\n"},
        {"RPUSH list a", ":1\r\n"},
        {"GETDEL list", "-WRONGTYPE Operation against a key holding the wrong kind of value\r\n"},
        {"LLEN list", ":1\r\n"},
    };
    int client = startRedis("");
    play(client, exchanges);
}

TEST(survivesRestart, "the deletion must be logged, as a command that the replay accepts") {
    int client = loadLog("");
    expect(client, "MSET gone 1 kept 2", OK);
    ask(client, "GETDEL gone");
    expect(crashAndReload(), "MGET gone kept", "*2\r\n" NIL "$1\r\n2\r\n");
}

TEST(logsOnlyChanges, "a command that changed nothing must not be logged") {
    int client = loadLog("");
    expect(client, "RPUSH list a", ":1\r\n");
    if (strstr(ask(client, "GETDEL none"), "unknown command")) fail("expected GETDEL to be known");
    expectLog(asResp("RPUSH list a"));
    ask(client, "GETDEL list");
    if (askNumber(client, "EXISTS list")) expectLog(asResp("RPUSH list a"));
}
