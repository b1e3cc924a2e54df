/* Commands about the client's own connection. */
#include "../base/memory.h"
#include "../clients/reply.h"
#include "../log/aof.h"
#include "arguments.h"
#include "commands.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

void pingCommand(client *c) {
    if (c->argc > 2)
        addReplyError(c, ARITY_ERROR, "ping");
    else if (c->argc == 2)
        addReplyBulk(c, c->argv[1]);
    else
        addReplyStatus(c, "PONG");
}

void echoCommand(client *c) {
    addReplyBulk(c, c->argv[1]);
}

void quitCommand(client *c) {
    addReplyOk(c);
    connCloseAfterReply(c->conn, "QUIT");
}

void selectCommand(client *c) {
    long long index;
    if (!getInteger(c, c->argv[1], &index)) return;
    if (index < INT_MIN || index > INT_MAX)
        addReplyError(c, "ERR value is out of range, value must between %d and %d", INT_MIN,
                      INT_MAX);
    else if (index != 0)
        addReplyError(c, "ERR DB index is out of range");
    else
        addReplyOk(c);
}

/* Does not stop at the first wrong byte, or the time it took would say how many were right. */
static bool isPassword(slice attempt) {
    slice password = sliceOf(options.password);
    int difference = attempt.length != password.length;
    for (size_t i = 0; i < attempt.length; i++)
        difference |= attempt.bytes[i] ^ password.bytes[i % password.length];
    return difference == 0;
}

static bool authenticate(client *c, slice user, slice attempt) {
    if (!sliceEquals(user, sliceOf("default")) || (options.password && !isPassword(attempt))) {
        addReplyError(c, "WRONGPASS invalid username-password pair or user is disabled.");
        return false;
    }
    setAuthenticated(c, true);
    return true;
}

void authCommand(client *c) {
    if (c->argc > 3)
        addReplyError(c, SYNTAX_ERROR);
    else if (c->argc == 2 && !options.password)
        addReplyError(c, "ERR AUTH <password> called without any password configured for the "
                         "default user. Are you sure your configuration is correct?");
    else if (authenticate(c, c->argc == 3 ? c->argv[1] : sliceOf("default"), c->argv[c->argc - 1]))
        addReplyOk(c);
}

/* Labels go into CLIENT LIST, where a space or a line end would forge a field. */
static bool setLabel(client *c, char **label, slice value, const char *what) {
    for (size_t i = 0; i < value.length; i++) {
        if (value.bytes[i] > ' ' && value.bytes[i] <= '~') continue;
        addReplyError(c, "ERR %s cannot contain spaces, newlines or special characters.", what);
        return false;
    }
    free(*label);
    *label = NULL;
    if (value.length > 0)
        *label = memcpy(allocateZeroed(value.length + 1), value.bytes, value.length);
    return true;
}

static bool applyHelloOptions(client *c) {
    for (int i = 2; i < c->argc; i++) {
        if (sliceIsWord(c->argv[i], "auth") && i + 2 < c->argc) {
            if (!authenticate(c, c->argv[i + 1], c->argv[i + 2])) return false;
            i += 2;
        } else if (sliceIsWord(c->argv[i], "setname") && i + 1 < c->argc) {
            if (!setLabel(c, &c->name, c->argv[++i], "Client names")) return false;
        } else {
            addReplyError(c, "ERR Syntax error in HELLO option '%.*s'", SHOWN(c->argv[i]));
            return false;
        }
    }
    if (!c->authenticated)
        addReplyError(c,
                      "NOAUTH HELLO must be called with the client already authenticated, "
                      "otherwise the HELLO AUTH <user> <pass> option can be used to authenticate "
                      "the client and select the RESP protocol version at the same time");
    return c->authenticated;
}

static void addReplyField(client *c, const char *name, const char *value) {
    addReplyBulk(c, sliceOf(name));
    addReplyBulk(c, sliceOf(value));
}

static void addReplyHello(client *c) {
    const char *role = "master";
    if (stream.isReplica) role = "replica";
    addReplyMapLength(c, 7);
    addReplyField(c, "server", "redis");
    addReplyField(c, "version", REDIS_VERSION);
    addReplyBulk(c, sliceOf("proto"));
    addReplyInteger(c, c->resp);
    addReplyBulk(c, sliceOf("id"));
    addReplyInteger(c, c->id);
    addReplyField(c, "mode", "standalone");
    addReplyField(c, "role", role);
    addReplyBulk(c, sliceOf("modules"));
    addReplyArrayLength(c, 0);
}

void helloCommand(client *c) {
    long long version = c->resp;
    if (c->argc > 1 && !parseInteger(c->argv[1], &version)) {
        addReplyError(c, "ERR Protocol version is not an integer or out of range");
    } else if (version != 2 && version != 3) {
        addReplyError(c, "NOPROTO unsupported protocol version");
    } else if (applyHelloOptions(c)) {
        c->resp = version;
        addReplyHello(c);
    }
}

void clientIdCommand(client *c) {
    addReplyInteger(c, c->id);
}

void clientSetnameCommand(client *c) {
    if (setLabel(c, &c->name, c->argv[2], "Client names")) addReplyOk(c);
}

void clientGetnameCommand(client *c) {
    if (c->name)
        addReplyBulk(c, sliceOf(c->name));
    else
        addReplyNull(c);
}

void clientSetinfoCommand(client *c) {
    bool isName = sliceIsWord(c->argv[2], "lib-name");
    if (!isName && !sliceIsWord(c->argv[2], "lib-ver"))
        addReplyError(c, "ERR Unrecognized option '%.*s'", SHOWN(c->argv[2]));
    else if (setLabel(c, isName ? &c->libraryName : &c->libraryVersion, c->argv[3],
                      isName ? "lib-name" : "lib-ver"))
        addReplyOk(c);
}
