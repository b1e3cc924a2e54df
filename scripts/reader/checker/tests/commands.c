/* Requests and their replies, each byte as Redis 7.0 sends it. */
#include "../redis.h"

#define WRONG_TYPE "-WRONGTYPE Operation against a key holding the wrong kind of value\r\n"
#define NOT_INTEGER "-ERR value is not an integer or out of range\r\n"
#define SYNTAX "-ERR syntax error\r\n"
#define ARITY(name) "-ERR wrong number of arguments for '" name "' command\r\n"

static void playOnNewServer(const Exchange *cases, size_t count) {
    int client = startRedis("");
    for (size_t i = 0; i < count; i++) expect(client, cases[i].request, cases[i].reply);
    expect(client, "ECHO end", "$3\r\nend\r\n"); /* no reply was one too many */
}

TEST(lookup, "processCommand must find the command in any case, then check its arity") {
    static const Exchange cases[] = {
        {"PING", PONG},
        {"pInG hello", "$5\r\nhello\r\n"},
        {"PING a b", ARITY("ping")},
        {"ECHO \"hi there\"", "$8\r\nhi there\r\n"},
        {"ECHO", ARITY("echo")},
        {"GET a b", ARITY("get")},
        {"SET a", ARITY("set")},
        {"nosuch", "-ERR unknown command 'nosuch', with args beginning with: \r\n"},
        {"nosuch a b", "-ERR unknown command 'nosuch', with args beginning with: 'a' 'b' \r\n"},
        {"CLIENT", ARITY("client")},
        {"CLIENT ID 1", ARITY("client|id")},
        {"client nosuch", "-ERR unknown subcommand 'nosuch'. Try CLIENT HELP.\r\n"},
    };
    playOnNewServer(cases, COUNT_OF(cases));
}

TEST(strings, "the commands in commands/strings.c") {
    static const Exchange cases[] = {
        {"GET k", NIL},
        {"SET k v", OK},
        {"GET k", "$1\r\nv\r\n"},
        {"GET K", NIL},
        {"SET k other NX", NIL},
        {"SET k longer XX", OK},
        {"SET new v XX", NIL},
        {"SET k w GET", "$6\r\nlonger\r\n"},
        {"SET k x NX GET", "$1\r\nw\r\n"},
        {"SET new v NX GET", NIL},
        {"SET k v NX XX", SYNTAX},
        {"SET k v nosuch", SYNTAX},
        {"SET \"\" \"\"", OK},
        {"GET \"\"", "$0\r\n\r\n"},
        {"MSET a 1 b 2 a 3", OK},
        {"MSET a 1 b", ARITY("mset")},
        {"RPUSH list x", ":1\r\n"},
        {"MGET a b none list k", "*5\r\n$1\r\n3\r\n$1\r\n2\r\n$-1\r\n$-1\r\n$1\r\nw\r\n"},
        {"GET list", WRONG_TYPE},
        {"SET list v GET", WRONG_TYPE},
        {"SET list v", OK},
        {"GET list", "$1\r\nv\r\n"},
    };
    playOnNewServer(cases, COUNT_OF(cases));
}

TEST(counters, "a counter is a 64-bit integer, written the one way that it prints") {
    static const Exchange cases[] = {
        {"INCR n", ":1\r\n"},
        {"INCRBY n 41", ":42\r\n"},
        {"DECR n", ":41\r\n"},
        {"DECRBY n 50", ":-9\r\n"},
        {"GET n", "$2\r\n-9\r\n"},
        {"INCRBY n 1.5", NOT_INTEGER},
        {"INCRBY n +1", NOT_INTEGER},
        {"INCRBY n 9223372036854775808", NOT_INTEGER},
        {"INCRBY top 9223372036854775807", ":9223372036854775807\r\n"},
        {"INCR top", "-ERR increment or decrement would overflow\r\n"},
        {"INCRBY bottom -9223372036854775808", ":-9223372036854775808\r\n"},
        {"DECR bottom", "-ERR increment or decrement would overflow\r\n"},
        {"DECRBY n -9223372036854775808", "-ERR decrement would overflow\r\n"},
        {"SET padded 007", OK},
        {"INCR padded", NOT_INTEGER},
        {"RPUSH list 1", ":1\r\n"},
        {"INCR list", WRONG_TYPE},
    };
    playOnNewServer(cases, COUNT_OF(cases));
}

TEST(keys, "the commands in commands/keys.c") {
    static const Exchange cases[] = {
        {"DBSIZE", ":0\r\n"},
        {"KEYS *", "*0\r\n"},
        {"MSET one 1 two 2", OK},
        {"RPUSH list x", ":1\r\n"},
        {"DBSIZE", ":3\r\n"},
        {"EXISTS one one none list", ":3\r\n"},
        {"TYPE one", "+string\r\n"},
        {"TYPE list", "+list\r\n"},
        {"TYPE none", "+none\r\n"},
        {"KEYS t?[a-o]", "*1\r\n$3\r\ntwo\r\n"},
        {"KEYS *s*", "*1\r\n$4\r\nlist\r\n"},
        {"DEL one one none list", ":2\r\n"},
        {"FLUSHALL nosuch", SYNTAX},
        {"DBSIZE", ":1\r\n"},
        {"FLUSHALL", OK},
        {"GET two", NIL},
        {"FLUSHALL ASYNC", OK},
    };
    playOnNewServer(cases, COUNT_OF(cases));
}

TEST(deadlines, "setCommand, and the commands in commands/expiry.c") {
    static const Exchange cases[] = {
        {"TTL k", ":-2\r\n"},
        {"PTTL k", ":-2\r\n"},
        {"EXPIRE k 100", ":0\r\n"},
        {"SET k 1", OK},
        {"PTTL k", ":-1\r\n"},
        {"PERSIST k", ":0\r\n"},
        {"EXPIRE k 100 XX", ":0\r\n"},
        {"EXPIRE k 100 GT", ":0\r\n"},
        {"EXPIRE k 100 NX", ":1\r\n"},
        {"EXPIRE k 200 LT", ":0\r\n"},
        {"PEXPIRE k 200000 GT", ":1\r\n"},
        {"INCR k", ":2\r\n"},
        {"SET k v KEEPTTL", OK},
        {"PERSIST k", ":1\r\n"},
        {"SET k v EX 100", OK},
        {"SET k v", OK},
        {"TTL k", ":-1\r\n"},
        {"SET k v PX 100000", OK},
        {"MSET k v", OK},
        {"TTL k", ":-1\r\n"},
        {"EXPIRE k -1", ":1\r\n"},
        {"EXISTS k", ":0\r\n"},
        {"SET k v EXAT 1", OK},
        {"GET k", NIL},
        {"SET k v PXAT 32503680000000", OK},
        {"PEXPIREAT k 0", ":1\r\n"},
        {"EXISTS k", ":0\r\n"},
        {"SET k v EX 0", "-ERR invalid expire time in 'set' command\r\n"},
        {"SET k v EX 9223372036854775807", "-ERR invalid expire time in 'set' command\r\n"},
        {"PEXPIRE k 9223372036854775807", "-ERR invalid expire time in 'pexpire' command\r\n"},
        {"SET k v EX soon", NOT_INTEGER},
        {"SET k v EX", SYNTAX},
        {"SET k v EX 1 PX 1", SYNTAX},
        {"SET k v EX 1 KEEPTTL", SYNTAX},
        {"EXPIRE k 1 nosuch", "-ERR Unsupported option nosuch\r\n"},
        {"EXPIRE k 1 GT LT", "-ERR GT and LT options at the same time are not compatible\r\n"},
    };
    playOnNewServer(cases, COUNT_OF(cases));
}

TEST(lists, "the commands in commands/lists.c") {
    static const Exchange cases[] = {
        {"LLEN l", ":0\r\n"},
        {"LPOP l", NIL},
        {"RPOP l 2", "*-1\r\n"},
        {"LRANGE l 0 -1", "*0\r\n"},
        {"RPUSH l c d e", ":3\r\n"},
        {"LPUSH l b a", ":5\r\n"},
        {"LRANGE l -100 1", "*2\r\n$1\r\na\r\n$1\r\nb\r\n"},
        {"LRANGE l -2 100", "*2\r\n$1\r\nd\r\n$1\r\ne\r\n"},
        {"LRANGE l 3 1", "*0\r\n"},
        {"LRANGE l 5 9", "*0\r\n"},
        {"LRANGE l 0 -9223372036854775808", "*0\r\n"},
        {"LRANGE l 0 x", NOT_INTEGER},
        {"LPOP l", "$1\r\na\r\n"},
        {"RPOP l", "$1\r\ne\r\n"},
        {"LPOP l 0", "*0\r\n"},
        {"LPOP l -1", "-ERR value is out of range, must be positive\r\n"},
        {"LLEN l", ":3\r\n"},
        {"BLPOP none l 0", "*2\r\n$1\r\nl\r\n$1\r\nb\r\n"},
        {"RPOP l 9", "*2\r\n$1\r\nd\r\n$1\r\nc\r\n"},
        {"EXISTS l", ":0\r\n"},
        {"BLPOP l -1", "-ERR timeout is negative\r\n"},
        {"BLPOP l soon", "-ERR timeout is not a float or out of range\r\n"},
        {"SET s v", OK},
        {"LPUSH s x", WRONG_TYPE},
        {"LPOP s", WRONG_TYPE},
        {"LLEN s", WRONG_TYPE},
        {"LRANGE s 0 1", WRONG_TYPE},
        {"BLPOP l s 0", WRONG_TYPE},
    };
    playOnNewServer(cases, COUNT_OF(cases));
}

TEST(transactions, "an error while queueing dooms a transaction; one while running does not") {
    static const Exchange cases[] = {
        {"EXEC", "-ERR EXEC without MULTI\r\n"},
        {"DISCARD", "-ERR DISCARD without MULTI\r\n"},
        {"MULTI", OK},
        {"EXEC", "*0\r\n"},
        {"MULTI", OK},
        {"MULTI", "-ERR MULTI calls can not be nested\r\n"},
        {"SET k v", QUEUED},
        {"INCR k", QUEUED},
        {"BLPOP none 0", QUEUED},
        {"GET k", QUEUED},
        {"EXEC", "*4\r\n+OK\r\n-ERR value is not an integer or out of range\r\n*-1\r\n$1\r\nv\r\n"},
        {"MULTI", OK},
        {"DEL k", QUEUED},
        {"DISCARD", OK},
        {"MULTI", OK},
        {"GET", ARITY("get")},
        {"DEL k", QUEUED},
        {"EXEC", "-EXECABORT Transaction discarded because of previous errors.\r\n"},
        {"GET k", "$1\r\nv\r\n"},
    };
    playOnNewServer(cases, COUNT_OF(cases));
}

TEST(session, "the commands in commands/session.c") {
    static const Exchange cases[] = {
        {"SELECT 0", OK},
        {"SELECT 99", "-ERR DB index is out of range\r\n"},
        {"CLIENT GETNAME", NIL},
        {"CLIENT SETNAME reader", OK},
        {"CLIENT SETNAME \"a b\"",
         "-ERR Client names cannot contain spaces, newlines or special characters.\r\n"},
        {"CLIENT GETNAME", "$6\r\nreader\r\n"},
        {"HELLO 4", "-NOPROTO unsupported protocol version\r\n"},
        {"HELLO 3 nosuch", "-ERR Syntax error in HELLO option 'nosuch'\r\n"},
        {"GET none", NIL},
        {"AUTH default anything", OK},
        {"CONFIG GET save", "*2\r\n$4\r\nsave\r\n$0\r\n\r\n"},
        {"CONFIG GET appendonly", "*2\r\n$10\r\nappendonly\r\n$2\r\nno\r\n"},
        {"CONFIG GET nosuch", "*0\r\n"},
        {"SHUTDOWN nosuch", SYNTAX},
        {"DEBUG SLEEP 0", OK},
    };
    playOnNewServer(cases, COUNT_OF(cases));
}

TEST(resp3, "after HELLO 3, that client alone gets nulls, maps and verbatim text") {
    static const Exchange cases[] = {
        {"GET none", "_\r\n"},
        {"MGET none", "*1\r\n_\r\n"},
        {"LPOP none 1", "_\r\n"},
        {"BLPOP none 0.001", "_\r\n"},
        {"CONFIG GET appendonly", "%1\r\n$10\r\nappendonly\r\n$2\r\nno\r\n"},
        {"INFO keyspace", "=16\r\ntxt:# Keyspace\r\n\r\n"},
    };
    int client = startRedis("");
    expectMention(client, "HELLO 3", "%7\r\n$6\r\nserver\r\n$5\r\nredis\r\n");
    play(client, cases);
    expect(newClient(), "GET none", NIL);
    expectMention(client, "HELLO 2", "*14\r\n");
    expect(client, "GET none", NIL);
}
