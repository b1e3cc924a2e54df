#include "banner.h"
#include "address.h"
#include "log.h"

#include <string.h>

static addressText describeHost(const char *host, int port) {
    socketAddress address;
    makeAddress(&address, host, port);
    return describeAddress(&address);
}

static void announceEcho(addressText address) {
    say("Echo on %s. Try: nc %s %d", address.both, address.host, address.port);
}

static void announceRedis(addressText address) {
    if (!strcmp(address.host, "127.0.0.1"))
        say("Redis on %s. Try: redis-cli -p %d", address.both, address.port);
    else
        say("Redis on %s. Try: redis-cli -h %s -p %d", address.both, address.host, address.port);

    bool loopback = !strncmp(address.host, "127.", 4) || !strcmp(address.host, "::1");
    if (!loopback && !options.password)
        logWarning("anyone who can reach %s can run any command. Set --requirepass", address.both);
}

void announceListeners(void) {
    for (int i = 0; i < options.bind.count; i++) {
        announceEcho(describeHost(options.bind.hosts[i], options.port));
        announceRedis(describeHost(options.bind.hosts[i], options.redisPort));
    }
    if (options.unixSocket)
        say("Redis on unix:%s. Try: redis-cli -s %s", options.unixSocket, options.unixSocket);
}
