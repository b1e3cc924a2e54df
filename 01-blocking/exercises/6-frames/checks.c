#include "../../../scripts/exercises/marks.h"

#include <stdint.h>

enum { HEADER = 4, MAX_PAYLOAD = 100000, SHOWN = 16 };

typedef struct Bytes {
    const char *start;
    size_t length;
} Bytes;

#define BYTES(literal) ((Bytes){literal, sizeof(literal) - 1})
#define HI BYTES("\0\0\0\2hi")
#define HI_REVERSED BYTES("\0\0\0\3+ih")
#define REFUSAL BYTES("\0\0\0\1-")

static const char *inHex(Bytes bytes) {
    if (bytes.length == 0) return "nothing";
    char text[3 * SHOWN + 1], *end = text;
    for (size_t i = 0; i < bytes.length && i < SHOWN; i++) {
        unsigned char byte = bytes.start[i];
        *end++ = "0123456789abcdef"[byte / 16];
        *end++ = "0123456789abcdef"[byte % 16];
        *end++ = ' ';
    }
    end[-1] = '\0';
    if (bytes.length <= SHOWN) return formatText("%s", text);
    return formatText("%s ... (%zu bytes)", text, bytes.length);
}

static void sendBytes(int client, Bytes bytes) {
    if (sendAll(client, bytes.start, bytes.length, settings.patience)) return;
    const char *reason = describeErrno(errno);
    fail("Could not send %s: %s.", inHex(bytes), reason);
}

/* `expected` is one frame. Its mark and its size always count, whatever failed earlier. */
static void expectBytes(int client, const char *sent, Bytes expected) {
    static char got[HEADER + 1 + MAX_PAYLOAD];
    bool judgesHeader = !hasFailed("frames-reversed");
    bool judgesRest = expected.start[HEADER] == '+' ? judgesHeader : !hasFailed("frames-count");
    for (size_t have = 0, right = 0; have < expected.length;) {
        inputComes(client);
        size_t count = receiveSome(client, got + have, expected.length - have, 0);
        if (count == 0) {
            const char *then = errno == ETIMEDOUT ? "no more came" : describeErrno(errno);
            failExpecting(sent, inHex(expected),
                          formatText("%s, and %s", inHex((Bytes){got, have}), then));
        }
        have += count;
        for (; right < have; right++) {
            bool isJudged = right < HEADER ? judgesHeader : right == HEADER || judgesRest;
            if (isJudged && got[right] != expected.start[right]) break;
        }
        if (right == have) continue;
        const char *where = right < SHOWN ? "" : formatText(", wrong from byte %zu", right + 1);
        failExpecting(sent, inHex(expected), formatText("%s%s", inHex((Bytes){got, have}), where));
    }
}

static void ask(int client, Bytes request, Bytes reply) {
    sendBytes(client, request);
    expectBytes(client, inHex(request), reply);
}

/* Returns where the next byte goes. */
static char *putNumber(char *at, uint32_t number) {
    for (int shift = 24; shift >= 0; shift -= 8) *at++ = (char)(number >> shift);
    return at;
}

static char payloadByte(size_t index) {
    return (char)(index % 257);
}

/* Each of these two lasts until its next call. */
static Bytes frameOf(uint32_t length) {
    static char frame[HEADER + MAX_PAYLOAD + 1];
    char *at = putNumber(frame, length);
    for (size_t i = 0; i < length; i++) *at++ = payloadByte(i);
    return (Bytes){frame, at - frame};
}

static Bytes answerTo(uint32_t length) {
    static char frame[HEADER + 1 + MAX_PAYLOAD];
    char *at = putNumber(frame, 1 + length);
    *at++ = '+';
    while (length > 0) *at++ = payloadByte(--length);
    return (Bytes){frame, at - frame};
}

static void expectLastFrame(int client, const char *sent, char mark, uint32_t count) {
    char frame[HEADER + 1 + HEADER] = {0, 0, 0, 1 + HEADER, mark};
    putNumber(frame + HEADER + 1, count);
    sent = formatText("%s, then the end of input", sent);
    expectBytes(client, sent, (Bytes){frame, sizeof frame});
    if (!inputComes(client)) fail("The connection is still open after the count.");
    expectClosedAfter(client, sent);
    close(client);
}

CHECK("frames-reversed", ON_REQUEST, 1, "a payload comes back reversed") {
    startServer(NULL);
    int client = newClient();
    step("sending a frame", "With --frames, answer a header, a + and the payload reversed. The "
                            "header counts the +, and has its high byte first.");
    ask(client, HI, HI_REVERSED);
    step("sending a payload with zeros in it", "The str functions stop at a zero. Keep a length.");
    ask(client, BYTES("\0\0\0\5\0x\n\0\377"), BYTES("\0\0\0\6+\377\0\nx\0"));
    step("sending an empty payload, and then another frame",
         "A read() of 0 bytes returns 0, which looks like the end of input.");
    ask(client, frameOf(0), answerTo(0));
    ask(client, frameOf(1), answerTo(1));
    step("sending payloads of 200, 255 and 1000 bytes",
         "Every byte of a header counts, and each is unsigned, which a char may not be.");
    ask(client, frameOf(200), answerTo(200));
    ask(client, frameOf(255), answerTo(255));
    ask(client, frameOf(1000), answerTo(1000));
}

CHECK("frames-split", ON_REQUEST, 1, "a frame may come in pieces") {
    Bytes frame = BYTES("\0\0\0\6slowly");
    startServer(NULL);
    int client = newClient();
    for (size_t size = 1; size < frame.length; size++) {
        step(formatText("sending a frame in pieces of size %zu", size),
             "A read() may bring only a part of a payload, or even of a header.");
        for (size_t at = 0; at < frame.length; at += size) {
            size_t left = frame.length - at;
            sendBytes(client, (Bytes){frame.start + at, left < size ? left : size});
            WAIT_UNTIL(serverIsAsleep(), settings.patience); /* so it has read that piece */
        }
        expectBytes(client, inHex(frame), BYTES("\0\0\0\7+ylwols"));
    }
}

CHECK("frames-merged", ON_REQUEST, 1, "many frames may come at once") {
    enum { FRAMES = 3000, SIZES = 11 };
    static char batch[FRAMES * (HEADER + SIZES)];
    startServer(NULL);
    int client = newClient();
    step("sending two frames and half a header in one piece",
         "One read() can hold many frames. Answer them all, and lose nothing that follows them.");
    ask(client, BYTES("\0\0\0\2hi\0\0\0\1x\0\0"), HI_REVERSED);
    expectBytes(client, "the second of them", BYTES("\0\0\0\2+x"));
    ask(client, BYTES("\0\2hi"), HI_REVERSED);

    step(formatText("sending %d small frames in one piece", FRAMES),
         "A frame may lie across the end of your buffer.");
    size_t length = 0;
    for (int i = 0; i < FRAMES; i++) {
        Bytes frame = frameOf(1 + i % SIZES);
        memcpy(batch + length, frame.start, frame.length);
        length += frame.length;
    }
    sendBytes(client, (Bytes){batch, length});
    for (int i = 0; i < FRAMES; i++) {
        const char *sent = formatText("%s, as frame %d", inHex(frameOf(1 + i % SIZES)), i + 1);
        expectBytes(client, sent, answerTo(1 + i % SIZES));
    }
}

static void announceTooMuch(int client, uint32_t length) {
    char header[HEADER];
    putNumber(header, length);
    step(formatText("announcing a payload of %lu bytes", (unsigned long)length),
         "Refuse as soon as the header is whole. A length is unsigned, and adding to it may wrap.");
    ask(client, (Bytes){header, HEADER}, REFUSAL);
}

CHECK("frames-refused", ON_REQUEST, 1, "too large a frame is refused and dropped") {
    enum { HUGE_PAYLOAD = 32 << 20 };
    static char filler[64 << 10];
    startServer(NULL);
    int client = newClient();
    announceTooMuch(client, MAX_PAYLOAD + 1);
    step("sending the refused payload, whose last byte comes with the next frame",
         "Drop just as many bytes as the header announced, and refuse only once.");
    sendBytes(client, (Bytes){frameOf(MAX_PAYLOAD).start + HEADER, MAX_PAYLOAD});
    ask(client, BYTES("x\0\0\0\2hi"), HI_REVERSED);

    long before = residentBytes(serverPid);
    announceTooMuch(client, HUGE_PAYLOAD + 1);
    step("sending a refused payload of 32 MiB, and then a frame", "Drop it a part at a time.");
    for (size_t sent = 0; sent < HUGE_PAYLOAD; sent += sizeof filler)
        sendBytes(client, (Bytes){filler, sizeof filler});
    WAIT_UNTIL(serverIsAsleep(), settings.patience);
    long growth = residentBytes(serverPid) - before;
    if (growth > HUGE_PAYLOAD / 2) fail("The server grew by %ld MiB.", growth >> 20);
    ask(client, BYTES("x\0\0\0\2hi"), HI_REVERSED);

    const uint32_t lengths[] = {0x80000000, 0xffffffff};
    for (int i = 0; i < 2; i++) {
        close(client);
        client = newClient();
        announceTooMuch(client, lengths[i]);
    }
}

CHECK("frames-count", ON_REQUEST, 1, "a client that half-closes is sent its count") {
    const int counts[] = {1, 300, 0};
    startServer(NULL);
    for (int i = 0; i < 3; i++) {
        step(formatText("ending the input when the count is %d", counts[i]),
             "A client that has half-closed still listens. Send it = and its own count, high "
             "byte first, and close.");
        int client = newClient();
        for (int frame = 0; frame < counts[i]; frame++) sendBytes(client, HI);
        shutdown(client, SHUT_WR);
        for (int frame = 0; frame < counts[i]; frame++) expectBytes(client, inHex(HI), HI_REVERSED);
        expectLastFrame(client, counts[i] ? "whole frames" : "nothing", '=', counts[i]);
    }
}

static void endAroundRefusals(void) {
    int client = newClient();
    announceTooMuch(client, MAX_PAYLOAD + 1);
    step("ending the input inside a refused payload",
         "That is inside a frame too. A refused frame adds nothing to the count.");
    say(client, "some");
    shutdown(client, SHUT_WR);
    expectLastFrame(client, "a part of the payload", '!', 0);

    announceTooMuch(client = newClient(), MAX_PAYLOAD + 1);
    step("ending the input after one frame was refused and one answered",
         "The count is of the frames that were answered with +.");
    sendBytes(client, (Bytes){frameOf(MAX_PAYLOAD).start + HEADER, MAX_PAYLOAD});
    ask(client, BYTES("x\0\0\0\2hi"), HI_REVERSED);
    shutdown(client, SHUT_WR);
    expectLastFrame(client, "whole frames", '=', 1);
}

CHECK("frames-cut-off", ON_REQUEST, 1, "an end inside a frame is told apart") {
    startServer(NULL);
    for (size_t length = 1; length < HI.length; length++) {
        step(formatText("ending the input after byte %zu of the second frame", length),
             "Any part of a frame, even one byte of its header, makes the last frame a !.");
        Bytes part = {HI.start, length};
        int client = newClient();
        ask(client, HI, HI_REVERSED);
        sendBytes(client, part);
        shutdown(client, SHUT_WR);
        expectLastFrame(client, inHex(part), '!', 1);
    }

    if (!hasFailed("frames-refused")) endAroundRefusals();

    step("connecting after a client has reset inside a frame",
         "An error ends that client, and the next starts afresh.");
    int client = newClient();
    ask(client, BYTES("\0\0\0\2hi\0\0\0\7half"), HI_REVERSED);
    resetConnection(client);
    ask(newClient(), HI, HI_REVERSED);
}

CHECK("frames-large", ON_REQUEST, 1, "the largest frame survives short writes") {
    startServer(NULL);
    int client = newClient();
    step("sending a frame to a server whose writes are all cut short or interrupted",
         "Send every part of a frame through writeAll, its header too.");
    ask(client, HI, HI_REVERSED);
    step("sending a payload of 100,000 bytes, and then a small one",
         "That size is allowed. It takes several reads, and its answer is one byte longer.");
    ask(client, frameOf(MAX_PAYLOAD), answerTo(MAX_PAYLOAD));
    ask(client, HI, HI_REVERSED);
}
