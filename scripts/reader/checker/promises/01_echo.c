/* Any bytes come back unchanged. */
#include "../check.h"

CHECK("echo", PROMISE, 1, "a line comes back") {
    startServer(NULL);
    step("sending two lines, one after the other",
         "Write back exactly the bytes that read() returned, with no greeting or prompt, and keep "
         "reading until read() returns 0.");
    int client = newClient();
    expectEcho(client, "hello\n");
    expectEcho(client, "hi\n");
}

CHECK("next-client", PROMISE, 1, "when one client leaves, the next is served") {
    startServer(NULL);
    step("connecting again after a client has left",
         "When read() returns 0, close that client and go back to accept(). If a loop keeps a "
         "table of descriptors, take the client out of it too: the next one gets the same number.");
    for (int i = 0; i < 3; i++) {
        int client = newClient();
        expectEcho(client, formatText("client %d\n", i + 1));
        close(client);
    }
    step("connecting again after a client has reset its connection",
         "When read() fails, as with ECONNRESET, close only that client and carry on.");
    resetConnection(newServedClient());
    newServedClient();
}

CHECK("fragments", PROMISE, 1, "bytes come back however they are split or merged") {
    startServer(NULL);
    int client = newClient();
    step("sending a line in pieces, and waiting for each piece",
         "The server waits for a newline or a full buffer. TCP carries bytes, not messages: echo "
         "whatever each read() returns.");
    expectEcho(client, "h");
    expectEcho(client, "el");
    expectEcho(client, "lo\r");
    expectEcho(client, "\n");
    step("sending several lines in one piece", "One read() can hold many lines. Echo all of it.");
    expectEcho(client, "one\ntwo\r\n\nthree\nfo");
}

CHECK("binary", PROMISE, 1, "all 256 byte values come back") {
    startServer(NULL);
    int client = newClient();
    step("sending bytes that are not text",
         "The data is treated as a string. Use the count that read() returned, never strlen() or "
         "printf(), and do not decode it.");
    expectEchoOfBytes(client, "a\0b\n", 4);
    unsigned char everyByte[256];
    for (int i = 0; i < 256; i++) everyByte[i] = 255 - i;
    expectEchoOfBytes(client, everyByte, sizeof everyByte);
}

CHECK("burst", PROMISE, 1, "input larger than any buffer does not stall") {
    startServer(NULL);
    Stream stream = newStream(newClient());
    step("sending more than one read() can hold, then waiting",
         "Input was left in the socket and never read. An edge-triggered descriptor is reported "
         "once, so read until EAGAIN or come back to it. Also try a read that exactly fills the "
         "buffer.");
    for (size_t size = 512; size <= 1 << 20; size *= 2) {
        echoStream(&stream, size);
        echoStream(&stream, size + 1);
    }
}

CHECK("short-writes", PROMISE, 1, "a slow reader loses nothing") {
    startServer(NULL);
    Stream stream = newStream(newNarrowClient());
    step("sending until the server's socket is full, and only then reading",
         "On a full socket, write() takes part of the data or fails with EAGAIN. Keep the rest, "
         "send it first when the socket is writable, and then start reading again.");
    for (int round = 0; round < 2; round++) {
        floodStream(&stream);
        echoStream(&stream, 100);
    }
    step("doing the same with data that has zero bytes",
         "The bytes that are kept for later are treated as a string. Copy them with memcpy().");
    stream.hasZeros = true;
    floodStream(&stream);
    echoStream(&stream, 100);
}

/* No faster than the server, so that it still has output waiting when its input ends. */
static void drainSlowly(Stream *stream) {
    while (stream->received < stream->sent) {
        awaitStream(stream, false);
        pullStream(stream, stream->sent - stream->received);
        if (stream->sent - stream->received > 4 << 20) continue;
        int naps = 0;
        do {
            sleepSeconds(0.0002);
        } while (++naps < 20 && !serverIsAsleep());
    }
}

CHECK("half-close", PROMISE, 1, "a client that half-closes gets all it is owed") {
    startServer(NULL);
    step("sending a line and calling shutdown(SHUT_WR)",
         "read() returning 0, or EPOLLRDHUP, means that the client has finished sending. It is "
         "still listening: echo all its input, then close.");
    int client = newClient();
    say(client, "last words\n");
    shutdown(client, SHUT_WR);
    expectReplyTo(client, "last words\n", "last words\n");
    expectClosedAfter(client, "a line, then the end of input");

    step("filling the server's socket, calling shutdown(SHUT_WR), and only then reading",
         "The server closes with output still waiting. At the end of input, stop reading, and "
         "close once the output has gone. If a write failed, check its offset and length.");
    Stream stream = newStream(newNarrowClient());
    floodStream(&stream);
    shutdown(stream.fd, SHUT_WR);
    drainSlowly(&stream);
    expectClosedAfter(stream.fd, formatText("%zu bytes, then the end of input", stream.sent));
}
