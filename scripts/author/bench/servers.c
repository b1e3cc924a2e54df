#include "servers.h"

#ifdef __linux__
#define NATIVE_BACKEND "epoll"
#else
#define NATIVE_BACKEND "kqueue"
#endif

#define ROOMY "--maxclients 10100 "
#define ECHO_FLAGS ROOMY "--quiet --port"
#define REDIS_FLAGS ROOMY "--dir " SCRATCH_FOLDER " --quiet --port 0 --redis-port"

const Program stage01 = {"01", "01-blocking/server", "--quiet --port", &echoProtocol};
const Program stage02 = {"02", "02-threaded/server", ECHO_FLAGS, &echoProtocol};
const Program stage03 = {"03", "03-epoll/server", ECHO_FLAGS, &echoProtocol};
const Program stage04 = {"04", "04-reactor/server", ECHO_FLAGS, &echoProtocol};
const Program stage05 = {"05", "05-timers/server", ECHO_FLAGS, &echoProtocol};
const Program stage06 = {"06", "06-redis-loop/server", "--redis-port 0 " ECHO_FLAGS, &echoProtocol};

const Program stage04Select = {"04 select", "build/04-select/server", ECHO_FLAGS, &echoProtocol};
const Program stage04Poll = {"04 poll", "build/04-poll/server", ECHO_FLAGS, &echoProtocol};
const Program stage04Native = {"04 " NATIVE_BACKEND, "build/04-" NATIVE_BACKEND "/server",
                               ECHO_FLAGS, &echoProtocol};

const Program stage06Redis = {"06 Redis", "06-redis-loop/server", REDIS_FLAGS, &redisProtocol};
const Program stage06Timed = {"06 Redis", "build/06-timed", REDIS_FLAGS, &redisProtocol};
const Program redisServer = {"redis-server", "redis-server",
                             ROOMY "--dir " SCRATCH_FOLDER " --save '' --bind 127.0.0.1 --port",
                             &redisProtocol};
const Program floorServer = {"The floor", "build/floor", "", &redisProtocol};

const char *whyAbsent(const Program *program) {
    if (isInstalled(program->path)) return NULL;
    return program == &stage03 || program == &floorServer ? "Linux only" : "not installed";
}

Server startServer(const Program *program, const char *wrapper, const char *moreFlags) {
    const char *renew = "rm -rf " SCRATCH_FOLDER " && mkdir " SCRATCH_FOLDER;
    runOn(CLIENT_CORE, (const char *[]){"sh", "-c", renew, NULL});

    Server server = {.program = program,
                     .target = {.port = freePort(), .protocol = program->protocol}};
    const char *command = formatText("exec %s \"$0\" %s %d %s", wrapper, program->flags,
                                     server.target.port, moreFlags);
    startOn(SERVER_CORES, &server.process,
            (const char *[]){"sh", "-c", command, program->path, NULL});
    if (!waitUntilListening(&server.process, server.target.port, PATIENCE))
        abandon(formatText("%s did not start", program->path), processOutput(&server.process));
    return server;
}

void stopServer(Server *server) {
    if (!isRunning(&server->process))
        abandon(formatText("%s %s", server->program->path, describeExit(&server->process)),
                processOutput(&server->process));
    freeProcess(&server->process);
}

Outcome loadServer(const Server *server, Crowd active, double seconds) {
    Outcome outcome = runTraffic(&(Traffic){.protocol = server->target.protocol,
                                            .active = active,
                                            .requestSize = 64,
                                            .seconds = seconds,
                                            .server = server->process.pid});
    if (outcome.failure[0]) abandon(server->program->path, outcome.failure);
    return outcome;
}

int *fitClients(int counts[], int others) {
    int room = roomForClients() - others, *count = counts;
    while (*count && *count < room) count++;
    if (*count) {
        count[0] = room;
        count[1] = 0;
    }
    return counts;
}
