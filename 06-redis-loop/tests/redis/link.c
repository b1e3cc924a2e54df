/* What each end of a link does as time passes. The tests move the clock, and so need not wait. */
#include "../../redis/base/clock.h"
#include "../../redis/redis.h"
#include "unit.h"

#include <arpa/inet.h>
#include <unistd.h>

#define SECOND (1000 * AE_NS_PER_MS)

static bool acknowledges(int link) {
    acknowledgeMaster();
    char bytes[256] = "";
    recv(link, bytes, sizeof bytes - 1, MSG_DONTWAIT);
    return strstr(bytes, "ACK") != NULL;
}

TEST(acknowledgements, "a replica that has its data answers when asked, and else once a second") {
    int ends[2];
    expectEqual(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    master.fd = ends[0];
    master.state = LINK_GETS_SNAPSHOT;
    now.ns = SECOND;
    expectTrue(!acknowledges(ends[1]));
    master.state = LINK_UP;
    expectTrue(acknowledges(ends[1]));
    bufferAppend(&master.client.input,
                 sliceOf("*3\r\n$8\r\nREPLCONF\r\n$6\r\nGETACK\r\n$1\r\n*\r\n"));
    followStream();
    expectTrue(acknowledges(ends[1]));
    expectTrue(!acknowledges(ends[1]));
    bufferClear(&master.client.input);
}

TEST(silence, "only silence since the master's last word counts, and a stopped link stays so") {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    expectTrue(bind(listener, (struct sockaddr *)&address, size) == 0 && listen(listener, 1) == 0);
    expectEqual(getsockname(listener, (struct sockaddr *)&address, &size), 0);
    master = (masterLink){"127.0.0.1", ntohs(address.sin_port), .loop = aeCreateEventLoop(64)};
    stream.isReplica = true;
    options.replTimeout = 60;
    now.ns = readClock() - 100 * SECOND;
    connectToMaster();
    expectEqual(write(accept(listener, NULL, NULL), "+PONG\r\n", 7), 7);
    while (master.asked == ASKED_PING) aeProcessEvents(master.loop, AE_FILE_EVENTS);
    readClock();
    tendLink();
    expectEqual(master.state, LINK_SHAKES_HANDS);

    closeLink(LINK_STOPPED);
    now.ns += 100 * SECOND;
    tendLink();
    expectEqual(master.state, LINK_STOPPED);
    aeDeleteEventLoop(master.loop);
}

TEST(blankLines, "they keep a replica waiting for a slow save, but would damage its snapshot") {
    static connection conn = {.outputLimit = 100};
    static replica r = {.conn = &conn};
    listAppend(&replicas, &r.node, &r);
    stream.hasReplicas = true;
    options.replTimeout = 6;
    for (r.state = WANTS_SNAPSHOT; r.state <= ONLINE; r.state++) {
        now.ns += SECOND;
        pingReplicas();
        expectEqual(conn.output.length, r.state < GETS_SNAPSHOT);
        outputClear(&conn.output);
    }
}
