#include "../../redis/redis.h"
#include "unit.h"

#include <sys/socket.h>
#include <unistd.h>

TEST(whileTheLoopIsHeld, "a master drops a replica that says nothing while it loads") {
    int ends[2];
    expectEqual(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    master.fd = ends[0];
    startHeartbeat();
    for (int beats = 0; beats < 2; beats++) {
        char byte;
        expectTrue(read(ends[1], &byte, 1) == 1 && byte == '\n');
    }
    stopHeartbeat();
}
