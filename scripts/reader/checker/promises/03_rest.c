/* A server with nothing that it can do does nothing. */
#include "../check.h"

CHECK("idle", PROMISE, 1, "an idle server uses no CPU") {
    startServer(NULL);
    step("staying connected and silent",
         "The server polls instead of sleeping: a zero or tiny timeout, a loop on EAGAIN, or "
         "asking for writability with nothing to write.");
    int client = newServedClient();
    expectIdle();
    step("watching the server after its only client has left",
         "A socket at the end of its input is readable for ever. Close it when read() returns 0.");
    close(client);
    expectIdle();
}

/* Short naps use too little CPU time to show, so only a count of wake-ups finds them. */
CHECK("wake-ups", PROMISE, 1, "an idle server seldom wakes") {
    startServer(NULL);
    step("counting the server's wake-ups while its client is silent",
         "The server naps and looks again, instead of sleeping until there is work.");
    newServedClient();
    needFigure(contextSwitches(serverPid), "wake-ups");
    expectIdle();
}

CHECK("back-pressure", PROMISE, 1, "a client that never reads is paused") {
    startServer(NULL);
    Stream stream = newStream(newNarrowClient());
    do {
        step("sending without ever reading",
             "Output is queued without limit, or thrown away. Stop reading from a client while its "
             "output is waiting, and TCP will make it wait too.");
        if (!floodStream(&stream))
            fail("The server took %d MiB and wants more.", FLOOD_LIMIT >> 20);
        step("watching the server while a client sends and never reads",
             "The server retries write() on EAGAIN, or still asks about input that it will not "
             "read. Wait for writability alone.");
        expectIdle();
    } while (waitForSocket(stream.fd, POLLOUT, 0));
}

CHECK("idle-after-drain", PROMISE, 1, "no CPU is used after a large reply") {
    startServer(NULL);
    step("reading a large backlog of output, then staying silent",
         "A socket with room is always writable. Stop asking for writability once the output has "
         "gone. If short-writes fails too, start there.");
    Stream stream = newStream(newNarrowClient());
    floodStream(&stream);
    echoStream(&stream, 0);
    expectIdle();
}

CHECK("idle-after-reset", PROMISE, 1, "no CPU is used after a paused client resets") {
    startServer(NULL);
    step("resetting a connection that the server had stopped reading",
         "An error or hang-up is reported on every turn, asked for or not, until the descriptor is "
         "closed. Hand it to the writer too, and close the client when write() fails.");
    Stream stream = newStream(newNarrowClient());
    floodStream(&stream);
    resetConnection(stream.fd);
    expectIdle();
}

/* One of the sizes is more than the kernel holds, yet little enough for a server to read whole. */
CHECK("idle-half-closed", PROMISE, 2, "nor while one that half-closed is owed") {
    startServer(NULL);
    step("calling shutdown(SHUT_WR) with output still owed, and not reading it",
         "A socket at the end of its input is readable for ever. Stop asking about its input, and "
         "wait for writability alone.");
    for (size_t size = 32 << 10; size <= 2 << 20; size += size / 2) {
        Stream stream = newStream(newNarrowClient());
        while (stream.sent < size && waitForSocket(stream.fd, POLLOUT, 0.02))
            pushStream(&stream, size - stream.sent);
        shutdown(stream.fd, SHUT_WR);
    }
    expectIdle();
}
