#include "servers.h"

#include <stdlib.h>
#include <string.h>

#ifdef __linux__
#define NATIVE_BACKEND "epoll"
#else
#define NATIVE_BACKEND "kqueue"
#endif

#define ROOMY "--maxclients 10100 "
#define ECHO_FLAGS ROOMY "--quiet --port"
#define REDIS_FLAGS ROOMY "--dir " SCRATCH_FOLDER " --quiet --port 0 --redis-port"

const ServerKind stage01 = {"01", "01-blocking/server", "--quiet --port", &echoProtocol};
const ServerKind stage02 = {"02", "02-threaded/server", ECHO_FLAGS, &echoProtocol};
const ServerKind stage03 = {"03", "03-epoll/server", ECHO_FLAGS, &echoProtocol};
const ServerKind stage04 = {"04", "04-reactor/server", ECHO_FLAGS, &echoProtocol};
const ServerKind stage05 = {"05", "05-timers/server", ECHO_FLAGS, &echoProtocol};
const ServerKind stage06 = {"06", "06-redis-loop/server", "--redis-port 0 " ECHO_FLAGS,
                            &echoProtocol};

const ServerKind stage04Select = {"04 select", "build/04-select/server", ECHO_FLAGS, &echoProtocol};
const ServerKind stage04Poll = {"04 poll", "build/04-poll/server", ECHO_FLAGS, &echoProtocol};
const ServerKind stage04Native = {"04 " NATIVE_BACKEND, "build/04-" NATIVE_BACKEND "/server",
                                  ECHO_FLAGS, &echoProtocol};

const ServerKind stage06Redis = {"06 Redis", "06-redis-loop/server", REDIS_FLAGS, &redisProtocol};
const ServerKind stage06Timed = {"06 Redis", "build/06-timed", REDIS_FLAGS, &redisProtocol};
const ServerKind redisServer = {"redis-server", "redis-server",
                                ROOMY "--dir " SCRATCH_FOLDER " --save '' --bind 127.0.0.1 --port",
                                &redisProtocol};
const ServerKind floorServer = {"The floor", "build/floor", "", &redisProtocol};

const char *whyAbsent(const ServerKind *kind) {
    if (isInstalled(kind->program)) return NULL;
    if (kind == &redisServer) return "not installed";
    return kind == &stage03 ? "Linux only" : "not built";
}

Server startServer(const ServerKind *kind, const char *wrapper, const char *moreFlags) {
    const char *renew = "rm -rf " SCRATCH_FOLDER " && mkdir " SCRATCH_FOLDER;
    runOn(CLIENT_CORE, (const char *[]){"sh", "-c", renew, NULL});

    Server server = {.kind = kind, .target = {.port = freePort(), .protocol = kind->protocol}};
    const char *command =
        formatText("exec %s \"$0\" %s %d %s", wrapper, kind->flags, server.target.port, moreFlags);
    startOn(SERVER_CORES, &server.process,
            (const char *[]){"sh", "-c", command, kind->program, NULL});
    if (!waitUntilListening(&server.process, server.target.port, PATIENCE))
        abandon(formatText("%s did not start", kind->program), processOutput(&server.process));
    return server;
}

void stopServer(Server *server) {
    if (!isRunning(&server->process))
        abandon(formatText("%s %s", server->kind->program, describeExit(&server->process)),
                processOutput(&server->process));
    freeProcess(&server->process);
}

double readInfo(const Server *server, const char *field) {
    char header[32] = "", info[16384] = "";
    int fd = connectTo(server->target.port);
    if (fd >= 0 && sendText(fd, "INFO\r\n")) receiveLine(fd, header, sizeof header, PATIENCE);
    size_t size = header[0] == '$' ? strtoul(header + 1, NULL, 10) : sizeof info;
    if (size >= sizeof info || receiveExactly(fd, info, size, PATIENCE) < size)
        abandon(server->kind->program, "no proper answer to INFO");
    resetConnection(fd);

    const char *label = formatText("\n%s:", field), *found = strstr(info, label);
    return found ? strtod(found + strlen(label), NULL) : UNKNOWN;
}
