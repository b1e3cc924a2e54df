#include "../../../scripts/reader/checker/check.h"

#include <stdint.h>

enum { ROOMS = 10, SEATS = 4 };

/* One glance could miss a thread that another has just woken. */
static void letServerSettle(void) {
    for (int i = 0; i < 3; i++) {
        sleepSeconds(0.005);
        WAIT_UNTIL(serverIsAsleep(), settings.patience);
    }
}

static void expectText(int client, const char *sent, const char *text) {
    if (!inputComes(client)) failExpecting(quoteText(sent), quoteText(text), "nothing");
    expectReplyTo(client, sent, text);
}

static void expectHeard(int speaker, int listener, const char *text) {
    say(speaker, text);
    expectText(listener, text, text);
}

static void expectEnd(int client, const char *sent) {
    if (!inputComes(client)) failExpecting(sent, "the end of the connection", "nothing");
    expectClosedAfter(client, sent);
    close(client);
}

/* Returns the client, which should be the room's member number `count`. */
static int enter(int client, int room, int count) {
    const char *choice = formatText("%d\n", room);
    say(client, choice);
    expectText(client, choice, formatText("welcome, %d here\n", count));
    return client;
}

static void fillRoom(int room, int members[], int count) {
    for (int i = 0; i < count; i++) members[i] = enter(newClient(), room, i + 1);
}

static void leave(int member) {
    shutdown(member, SHUT_WR);
    expectEnd(member, "the end of input");
    letServerSettle();
}

static void expectRefusal(const char *choice, const char *refusal) {
    int client = newClient();
    say(client, choice);
    expectText(client, choice, refusal);
    expectEnd(client, quoteText(choice));
}

CHECK("rooms-hang", ON_REQUEST, 2, "it outlasts a busy evening") {
    int members[SEATS], others[2];
    startServer(NULL);
    step("sending five clients to room 2", "");
    fillRoom(1, others, 2);
    fillRoom(2, members, SEATS);
    expectRefusal("2\n", "room full\n");
    step("talking in rooms 1 and 2, after five clients have asked for room 2", "");
    expectHeard(others[0], others[1], "anyone in 1?\n");
    expectHeard(members[0], members[1], "anyone in 2?\n");
    step("asking for room 2 again, before and after a member leaves", "");
    expectRefusal("2\n", "room full\n");
    leave(members[0]);
    enter(newClient(), 2, SEATS);
}

/* Returns the speaker's stream, with `listener` at its receiving end. */
static Stream outpace(int speaker, int listener) {
    Stream talk = newStream(speaker);
    /* Twice, since on a busy machine the first may end only because the server is behind. */
    for (int i = 0; i < 2; i++) {
        if (!floodStream(&talk))
            fail("The server took %d MiB for a member that reads nothing.", FLOOD_LIMIT >> 20);
        letServerSettle();
    }
    talk.fd = listener;
    return talk;
}

/* The others read too, or they would become slow members themselves. */
static void catchUp(Stream *talk, const int others[2]) {
    static char dropped[64 << 10];
    double lastProgress = nowSeconds();
    while (talk->received < talk->sent) {
        for (int i = 0; i < 2; i++) receiveSome(others[i], dropped, sizeof dropped, 0);
        waitForSocket(talk->fd, POLLIN, 0.01);
        if (pullStream(talk, SIZE_MAX) > 0) lastProgress = nowSeconds();
        if (nowSeconds() - lastProgress > settings.patience)
            fail("Of the %zu bytes said in its room, it got only %zu.", talk->sent, talk->received);
    }
    letServerSettle();
}

static void expectNothingOverheard(const int pair[2], int room) {
    for (int i = 0; i < 2; i++) {
        char heard[16];
        size_t length = receiveSome(pair[i], heard, sizeof heard, 0);
        if (length == 0) continue;
        fail("A member of room %d was sent another room's %s.", room, quoteBytes(heard, length));
    }
}

CHECK("rooms-held-up", ON_REQUEST, 2, "a slow member affects no other room") {
    enum { SLOW_ROOM = 3 };
    int pairs[ROOMS][2];
    startServer(NULL);
    step("talking at length in room 3, where one member does not read", "");
    int early = enter(newClient(), SLOW_ROOM, 1), slow = enter(newNarrowClient(), SLOW_ROOM, 2);
    int late = enter(newClient(), SLOW_ROOM, 3), speaker = enter(newNarrowClient(), SLOW_ROOM, 4);
    Stream talk = outpace(speaker, slow);
    shutdown(early, SHUT_WR);
    shutdown(late, SHUT_WR);
    letServerSettle();

    for (int room = 0; room < ROOMS; room++) {
        if (room == SLOW_ROOM) continue;
        step(formatText("using room %d, while a member of room 3 does not read", room), "");
        fillRoom(room, pairs[room], 2);
        expectHeard(pairs[room][0], pairs[room][1], "anyone?\n");
    }
    step("letting the slow member of room 3 read at last, after two others have left it", "");
    catchUp(&talk, (int[]){early, late});
    for (int room = 0; room < ROOMS; room++)
        if (room != SLOW_ROOM) expectNothingOverheard(pairs[room], room);
}

CHECK("rooms-overheard", ON_REQUEST, 2, "talk stays in its room") {
    startServer(NULL);
    for (int room = 1; room <= 3; room++) {
        int members[3], strangers[2], quitter = room - 1;
        step(formatText("talking in room %d, after a member has quit abruptly", room), "");
        fillRoom(room, members, 3);
        resetConnection(members[quitter]);
        letServerSettle();
        fillRoom(room + 3, strangers, 2);
        expectHeard(members[(quitter + 1) % 3], members[(quitter + 2) % 3], "a secret\n");
        letServerSettle();
        expectNothingOverheard(strangers, room + 3);
        step(formatText("entering room %d, where two of three members are left", room), "");
        enter(newClient(), room, 3);
    }
}

/* The speaker's thread stands between two members, with the one who leaves behind it. */
CHECK("rooms-leaver", ON_REQUEST, 2, "nobody misses talk because another member leaves") {
    startServer(NULL);
    step("letting one member leave, while the room waits for another that does not read",
         "The list of members changed while a thread was going through it. Each use of a room "
         "needs its lock.");
    int leaver = enter(newClient(), 0, 1), slow = enter(newNarrowClient(), 0, 2);
    int listener = enter(newClient(), 0, 3), speaker = enter(newNarrowClient(), 0, 4);
    Stream talk = newStream(speaker), heard = talk, heardByLeaver = talk;
    heard.fd = listener;
    heardByLeaver.fd = leaver;
    for (bool isMoving = true; isMoving;) { /* until only the slow member holds the room up */
        if (!floodStream(&talk)) fail("The server takes all that a member says.");
        letServerSettle();
        for (isMoving = false; pullStream(&heard, SIZE_MAX) + pullStream(&heardByLeaver, SIZE_MAX);)
            isMoving = true;
    }
    shutdown(leaver, SHUT_WR);
    letServerSettle();
    heard.sent = talk.sent;
    catchUp(&heard, (int[]){leaver, slow});
}

CHECK("rooms-door", ON_REQUEST, 2, "a bad choice and one client too many are refused") {
    int members[2];
    startServer(FLAGS("--maxclients", "2"));
    step("asking for a room that does not exist", "Say so, and close the connection.");
    letServerSettle();
    expectRefusal("x\n", "no such room\n");
    letServerSettle();
    step("connecting three clients, and another after one has left",
         "--maxclients counts the clients that are connected now.");
    fillRoom(0, members, 2);
    expectRefusal("", "max number of clients reached\n");
    leave(members[0]);
    enter(newClient(), 0, 2);
}

static void talkInRoom(void) {
    int members[SEATS];
    fillRoom(9, members, SEATS);
    for (int speaker = 0; speaker < SEATS; speaker++) {
        const char *text = formatText("this is member %d\n", speaker + 1);
        say(members[speaker], text);
        for (int i = 0; i < SEATS; i++)
            if (i != speaker) expectText(members[i], text, text);
    }
    for (int i = 0; i < SEATS; i++) leave(members[i]);
}

CHECK("rooms-talk", ON_REQUEST, 2, "talk reaches all the others, through short writes") {
    startServer(NULL);
    step("talking among four members, with every write of the server's cut short or interrupted",
         "All of what a member sends goes to each of the others, and none of it to the sender.");
    talkInRoom();
}

CHECK("rooms-races", ON_REQUEST, 2, "the threads have no data race") {
    /* Or the sanitizer takes any write and read of sockets to put two threads in order. */
    setenv("TSAN_OPTIONS", "io_sync=0", 1);
    startServer(NULL);
    step("entering, talking and leaving, under the thread sanitizer",
         "Threads share a room, so each use of it needs a lock.");
    talkInRoom();
    if (findSanitizerReport(&server)) fail("The sanitizer has found fault with the server.");
}
