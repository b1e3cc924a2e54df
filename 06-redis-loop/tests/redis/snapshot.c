#include "../../redis/base/clock.h"
#include "../../redis/redis.h"
#include "drivers.h"
#include "unit.h"

#include <dirent.h>
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define BYTES(text) ((slice){text, sizeof(text) - 1})
/* With 0 for a checksum, so that a test is refused for the reason that it is about. */
#define UNSUMMED(items) BYTES("REDIS0010" items "\377\0\0\0\0\0\0\0\0")

/* Written by Debian's redis-server 7.0.15. Never change it to make a test pass. */
static const char fromRedis[] =
    /* Notes, the database and its size. */
    "REDIS0010\372\11redis-ver\0067.0.15\372\12redis-bits\300"
    "\100\372\5ctime\302\175\213\50k\372\10used-mem\302X\31\17\0\372\10aof-base\300\0"
    "\376\0\373\10\1"
    /* A list whose element stands alone. */
    "\22\5plain\1\1\12on its own"
    /* A listpack, with an integer of each width. */
    "\22\7numbers\1\2\53\53\0\0\0\7\0"
    "\5\1\320\0\2\361\0\20\3\362\0\0\200\4\363\377\377\377\177\5"
    "\364\0\0\0\0\0\0\0\200\11\204word\5\377"
    /* A listpack that is compressed. */
    "\22\7repeats\1\2\303\22\100R\10R\0\0\0\2\0\340Fx\340\74\0\3H\200\1\377"
    /* Strings: an integer, compressed, two wider integers, and one with a deadline. */
    "\0\5small\300\371"
    "\0\10squeezed\303\13\44\3abca\340\25\2\1bc"
    "\0\6medium\301\60u"
    "\0\5large\302\0l\312\210"
    "\374\173\100\224R\243\3\0\0\0\6mortal\4soon"
    /* The end, and the checksum. */
    "\377\75o\241\233\354O\377F";

/* As the server loads one. The copy is of just that size, for a sanitizer to see an overrun. */
static const char *load(slice bytes) {
    char *copy = memcpy(malloc(bytes.length ? bytes.length : 1), bytes.bytes, bytes.length);
    const char *problem = checkSnapshot((slice){copy, bytes.length});
    if (!problem) storeSnapshot((slice){copy, bytes.length});
    free(copy);
    return problem;
}

static void expectProblem(const char *problem, const char *mention) {
    if (!problem || !strstr(problem, mention))
        fail("expected a refusal with '%s', got: %s", mention, problem ? problem : "none");
}

static uint64_t keepOldKey(void) {
    setDeadline(setString(NULL, sliceOf("old"), sliceOf("value")), 77);
    return digestOfKeys();
}

static void addWords(const char *key, const char *const words[]) {
    elementList *elements = elementsOf(addList(sliceOf(key)));
    for (; *words; words++) pushElement(elements, TAIL, sliceOf(*words));
}

TEST(checksum, "addToChecksum is not RDB's CRC-64") {
    expectTrue(addToChecksum(0, sliceOf("123456789")) == 0xe9c6d914c4b8d9ca);
    expectTrue(addToChecksum(addToChecksum(0, sliceOf("1234")), sliceOf("56789")) ==
               0xe9c6d914c4b8d9ca);
}

TEST(fromRedis, "Redis's integers, compressed strings and listpacks must unpack to what was set") {
    setString(NULL, sliceOf("small"), sliceOf("-7"));
    setString(NULL, sliceOf("medium"), sliceOf("30000"));
    setString(NULL, sliceOf("large"), sliceOf("-2000000000"));
    setString(NULL, sliceOf("squeezed"), sliceOf("abcabcabcabcabcabcabcabcabcabcabcabc"));
    setDeadline(setString(NULL, sliceOf("mortal"), sliceOf("soon")), 4000000000123);
    addWords("numbers", (const char *[]){"5", "-4096", "4096", "-8388608", "2147483647",
                                         "-9223372036854775808", "word", NULL});
    char repeated[71] = "";
    addWords("repeats", (const char *[]){memset(repeated, 'x', 70), "", NULL});
    addWords("plain", (const char *[]){"on its own", NULL});
    uint64_t wanted = digestOfKeys();

    keepOldKey();
    expectTrue(!load(BYTES(fromRedis)));
    expectEqual(keyspace.count, 8);
    expectTrue(digestOfKeys() == wanted);
}

/* Our own reader would forgive a mistake that it shared with the writer, such as a byte order. */
TEST(exactBytes, "a deadline has its low byte first, and a length its high byte") {
    char value[300] = "";
    setDeadline(setString(NULL, sliceOf("k"), (slice){value, sizeof value}), 0x0102030405);
    buffer saved = captureOutput(writeSnapshot);
    slice start = BYTES("REDIS0009\376\0\374\5\4\3\2\1\0\0\0\0\1k\200\0\0\1\54");
    expectEqual(saved.length, start.length + sizeof value + 1 + 8);
    expectTrue(!memcmp(saved.bytes, start.bytes, start.length));
    /* Any CRC that is followed by its own value, low byte first, comes to 0. */
    expectTrue(addToChecksum(0, bufferContents(&saved)) == 0);
    bufferClear(&saved);
}

static slice randomBytes(void) {
    static const size_t lengths[] = {0, 1, 2, 9, 63, 64, 255, 256};
    static char room[256];
    size_t length = lengths[randomBelow(COUNT_OF(lengths))];
    for (size_t i = 0; i < length; i++) room[i] = randomBelow(256);
    return (slice){room, length};
}

static void addRandomKey(void) {
    slice key = sliceOf(formatText("key%zu", keyspace.count));
    record *r = randomBelow(4) ? setString(NULL, key, randomBytes()) : addList(key);
    for (size_t left = r->type == TYPE_LIST ? 1 + randomBelow(70) : 0; left > 0; left--)
        pushElement(elementsOf(r), TAIL, randomBytes());
    if (randomBelow(2)) setDeadline(r, (1LL << randomBelow(63)) + randomBelow(1000));
}

/* At 130 keys the table is in the middle of a resize. */
TEST(roundTrip, "what is saved, as a snapshot or as commands, must load as it was") {
    static const size_t counts[] = {0, 1, 130};
    FOR_EACH(count, counts) {
        while (keyspace.count < *count) addRandomKey();
        uint64_t wanted = digestOfKeys();
        buffer saved = captureOutput(writeSnapshot), logged = captureOutput(writeCommands);
        keepOldKey();
        expectTrue(!load(bufferContents(&saved)) && digestOfKeys() == wanted);
        deleteAllKeys();
        expectTrue(replayInPieces(bufferContents(&logged), WHOLE).digest == wanted);
        bufferClear(&saved);
        bufferClear(&logged);
    }
}

TEST(cutAnywhere, "a snapshot that is cut short must be called so, and change nothing") {
    uint64_t before = keepOldKey();
    for (size_t length = 0; length < BYTES(fromRedis).length; length++)
        expectProblem(load((slice){fromRedis, length}), length ? "cut short" : "empty");
    expectTrue(digestOfKeys() == before);
}

#ifdef SANITIZED
#define FLIP_STEP 11 /* every value of every byte would take it seconds */
#else
#define FLIP_STEP 1
#endif

TEST(damageAnywhere, "a snapshot with any byte changed must be refused, and change nothing") {
    uint64_t before = keepOldKey();
    char damaged[sizeof fromRedis];
    for (size_t at = 0; at < BYTES(fromRedis).length; at++) {
        for (int flipped = 1; flipped < 256; flipped += FLIP_STEP) {
            memcpy(damaged, fromRedis, sizeof damaged);
            damaged[at] ^= flipped;
            expectProblem(load(BYTES(damaged)), at < 5   ? "not an RDB file"
                                                : at < 9 ? ""
                                                         : "damaged");
        }
    }
    expectTrue(digestOfKeys() == before);
}

TEST(namesTheCause, "what cannot be loaded must be named, even after keys that can") {
#define AFTER_A_KEY(items) UNSUMMED("\0\1k\1v" items)
    const struct {
        slice bytes;
        const char *mention;
    } cases[] = {
        {AFTER_A_KEY("\2\1s\1\1a"), "a set"},
        {AFTER_A_KEY("\13\1s\0"), "a set"},
        {AFTER_A_KEY("\21\1z\0"), "a sorted set"},
        {AFTER_A_KEY("\20\1h\0"), "a hash"},
        {AFTER_A_KEY("\23\1x\0"), "a stream"},
        {AFTER_A_KEY("\365\0"), "something other"}, /* a library of functions */
        {AFTER_A_KEY("\376\1"), "outside database 0"},
        {AFTER_A_KEY("\377"), "bytes follow"},
        {AFTER_A_KEY("\0\1a\202"), "unknown kind"},
        /* Lengths that lie: of a string, a list, and what a string unpacks to. */
        {AFTER_A_KEY("\0\1a\201\377\377\377\377\377\377\377\377"), "a length"},
        {AFTER_A_KEY("\1\1a\201\177\377\377\377\377\377\377\377\200\1\0\0\0"), "a length"},
        {AFTER_A_KEY("\0\1a\303\2\200\37\0\0\0\0x"), "compressed"},
        {AFTER_A_KEY("\0\1a\303\4\4\0x\40\1"), "compressed"}, /* repeats from before its start */
        {AFTER_A_KEY("\0\1a\303\4\4\0x\41\0"), "compressed"}, /* and from 256 bytes further back */
        /* A sound listpack would be "\12\0\0\0\1\0\201x\2\377". Each part is wrong in turn. */
        {AFTER_A_KEY("\22\1a\1\3\12\12\0\0\0\1\0\201x\2\377"), "packed list"},
        {AFTER_A_KEY("\22\1a\1\2\12\13\0\0\0\1\0\201x\2\377"), "packed list"},
        {AFTER_A_KEY("\22\1a\1\2\12\12\0\0\0\2\0\201x\2\377"), "packed list"},
        {AFTER_A_KEY("\22\1a\1\2\12\12\0\0\0\1\0\277x\2\377"), "packed list"},
        {AFTER_A_KEY("\22\1a\1\2\12\12\0\0\0\1\0\201x\3\377"), "packed list"},
        {AFTER_A_KEY("\22\1a\1\2\13\13\0\0\0\1\0\201x\0\2\377"), "packed list"},
        {AFTER_A_KEY("\22\1a\1\2\12\12\0\0\0\1\0\201x\2\376"), "packed list"},
        {AFTER_A_KEY("\374\1\0\0\0\0\0\0\0"), "no key"},
        {AFTER_A_KEY("\372\16repl-stream-db\1x"), "database"},
        {BYTES("REDIS000x\377\0\0\0\0\0\0\0\0"), "not an RDB"},
        {BYTES("REDIS0004\377"), "version"},
        {BYTES("REDIS0015\377\0\0\0\0\0\0\0\0"), "version"},
        {BYTES("VALKEY081\377\0\0\0\0\0\0\0\0"), "version"},
    };
    uint64_t before = keepOldKey();
    FOR_EACH(c, cases) expectProblem(load(c->bytes), c->mention);
    expectTrue(digestOfKeys() == before);
}

TEST(laterWriters, "Redis 8.8 and Valkey 9.1 write strings and lists as Redis 7.0 does") {
    expectTrue(!load(BYTES("REDIS0014\0\1k\1v\377\0\0\0\0\0\0\0\0")) && keyspace.count == 1);
    expectTrue(!load(BYTES("VALKEY080\377\0\0\0\0\0\0\0\0")) && keyspace.count == 0);
    expectTrue(!load(UNSUMMED("\364\175\365\1\0\0\1k\1v")) &&
               keyspace.count == 1); /* a cluster's */
    /* A listpack of over 65,534 elements does not say how many. */
    expectTrue(!load(UNSUMMED("\22\1a\1\2\12\12\0\0\0\377\377\201x\2\377")) && keyspace.count == 1);
}

TEST(hints, "a hint for eviction must be passed over whole, or its end is read as an item") {
    expectTrue(!load(UNSUMMED("\370\101\2\0\1a\1x\371\200\0\1b\1y")) && keyspace.count == 2);
}

TEST(longLengths, "a length has bits in each of its bytes, the first included") {
    static const char text[258];
    const struct {
        slice before, after;
        slice (*take)(reader *in, buffer *room);
    } cases[] = {
        {BYTES("\101\2"), BYTES(""), takeString},
        {BYTES("\201\0\0\0\0\0\0\1\2"), BYTES(""), takeString},
        {BYTES("\341\2"), BYTES("\2\204"), takePackedElement},
    };
    FOR_EACH(c, cases) {
        buffer bytes = {0}, room = {0};
        bufferAppend(&bytes, c->before);
        bufferAppend(&bytes, (slice){text, sizeof text});
        bufferAppend(&bytes, c->after);
        reader in = {bufferContents(&bytes), NULL};
        expectEqual(c->take(&in, &room).length, sizeof text);
        expectTrue(!in.problem);
        bufferClear(&bytes);
    }
}

/* With its first five bytes this element has 16,383, which is all that 14 bits can hold. */
TEST(backLength, "Redis 7.0 gives this size three bytes, and later servers two") {
    static const char text[16378];
    const slice sizes[] = {BYTES("\0\377\377"), BYTES("\177\377")};
    FOR_EACH(size, sizes) {
        buffer pack = {0}, room = {0};
        bufferAppend(&pack, BYTES("\360\372\77\0\0"));
        bufferAppend(&pack, (slice){text, sizeof text});
        bufferAppend(&pack, *size);
        bufferAppend(&pack, BYTES("\204next\5"));
        reader in = {bufferContents(&pack), NULL};
        expectEqual(takePackedElement(&in, &room).length, sizeof text);
        expectTrue(sliceEquals(takePackedElement(&in, &room), sliceOf("next")) && !in.problem);
        bufferClear(&pack);
    }
}

TEST(oddities, "the later of two twins wins, an empty list is no key, and 0 is a date gone by") {
    expectTrue(!load(UNSUMMED("\1\1k\1\1a\374\0\0\0\0\0\0\0\0\0\1k\1b\1\1e\0")));
    expectEqual(keyspace.count, 1);
    const record *r = dictFind(&keyspace, sliceOf("k"));
    expectTrue(r->type == TYPE_STRING && sliceEquals(valueOf(r), sliceOf("b")));
    startClock();
    expectTrue(isExpired(r));
}

static const char *adopt(slice bytes) {
    draft arrived = {0};
    expectEqual(openDraft(&arrived, "snapshot.rdb"), 0);
    fwrite(bytes.bytes, 1, bytes.length, arrived.file);
    const char *problem = adoptSnapshot(&arrived).problem;
    closeDraft(&arrived);
    return problem;
}

static int countFiles(void) {
    DIR *folder = opendir(".");
    int count = 0;
    for (struct dirent *entry; (entry = readdir(folder));) count += entry->d_name[0] != '.';
    closedir(folder);
    return count;
}

TEST(adopted, "a master's snapshot must replace the keys and the file only if all of it is sound") {
    options.dir = ".";
    uint64_t before = keepOldKey();
    for (size_t length = 0; length < BYTES(fromRedis).length; length++)
        expectTrue(adopt((slice){fromRedis, length}));
    expectTrue(digestOfKeys() == before && countFiles() == 0);
    expectTrue(!adopt(BYTES(fromRedis)));
    expectTrue(keyspace.count == 8 && countFiles() == 1);
}

TEST(fewDescriptors, "a shortage of descriptors must be met before any file is replaced") {
    options.dir = ".";
    uint64_t before = keepOldKey();
    int lowestFree = dup(STDOUT_FILENO);
    struct rlimit usual, few;
    getrlimit(RLIMIT_NOFILE, &usual);
    few = (struct rlimit){lowestFree + 4, usual.rlim_max};
    setrlimit(RLIMIT_NOFILE, &few);
    expectProblem(adopt(BYTES(fromRedis)), strerror(EMFILE));
    setrlimit(RLIMIT_NOFILE, &usual);
    expectTrue(digestOfKeys() == before && countFiles() == 0);
}

TEST(keptPrivate, "a file of data must be no more open to others than the umask allows") {
    static const mode_t masks[] = {077, 022};
    options.dir = ".";
    FOR_EACH(mask, masks) {
        struct stat file;
        umask(*mask);
        expectTrue(!adopt(BYTES(fromRedis)) && stat("snapshot.rdb", &file) == 0);
        expectEqual(file.st_mode & 0777, 0644 & ~*mask);
    }
}

TEST(gap, "a draft that has lost some bytes is no good, even if the disk then has room again") {
    static const char bytes[100000];
    options.dir = ".";
    draft d = {0};
    struct rlimit usual;
    expectTrue(openDraft(&d, "snapshot.rdb") == 0 && getrlimit(RLIMIT_FSIZE, &usual) == 0);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, usual.rlim_max});
    fwrite(bytes, 1, sizeof bytes, d.file);
    setrlimit(RLIMIT_FSIZE, &usual);
    expectTrue(publishDraft(&d) != 0);
    closeDraft(&d);
}

/* Returns when the child has exited, but before the loop has heard of that. */
static aeEventLoop *runChildOnOldKey(void) {
    options.dir = ".";
    options.snapshotName = "snapshot.rdb";
    keepOldKey();
    aeEventLoop *loop = aeCreateEventLoop(64);
    expectTrue(startSnapshot(loop, NULL));
    expectEqual(waitid(P_PID, child.pid, &(siginfo_t){0}, WEXITED | WNOWAIT), 0);
    return loop;
}

static size_t countSavedKeys(aeEventLoop *loop) {
    while (child.pid) aeProcessEvents(loop, AE_FILE_EVENTS);
    aeDeleteEventLoop(loop);
    deleteAllKeys();
    loadSnapshot();
    return keyspace.count;
}

TEST(onlyParentRenames, "a child that could rename might do so after its parent had been killed") {
    aeEventLoop *loop = runChildOnOldKey();
    expectEqual(stat("snapshot.rdb", &(struct stat){0}), -1);
    expectEqual(countSavedKeys(loop), 1);
}

TEST(adoptedDuringSave, "the old data that a child saves must not replace a master's snapshot") {
    aeEventLoop *loop = runChildOnOldKey();
    expectTrue(!adopt(BYTES(fromRedis)));
    expectEqual(countSavedKeys(loop), 8);
}

static int gate[2];

/* In the child. It closes its files as if it had exited, and then waits for the test. */
static void lingerAtGate(void) {
    for (int fd = gate[1]; fd < 64; fd++) close(fd);
    expectEqual(read(gate[0], &(char){0}, 1), 0);
}

TEST(killedChild, "only the child's exit status can say that its file is whole") {
    options.dir = ".";
    options.snapshotName = "snapshot.rdb";
    startClock();
    signal(SIGCHLD, SIG_IGN); /* neither of these may stay in force */
    signal(SIGTERM, _exit);
    aeEventLoop *loop = aeCreateEventLoop(64);
    expectTrue(pipe(gate) == 0 && pthread_atfork(NULL, NULL, lingerAtGate) == 0);
    expectTrue(startSnapshot(loop, NULL));
    aeProcessEvents(loop, AE_FILE_EVENTS);
    expectTrue(child.pid != 0 && kill(child.pid, SIGTERM) == 0);
    close(gate[1]);
    while (child.pid) aeProcessEvents(loop, AE_FILE_EVENTS);
    aeDeleteEventLoop(loop);
    expectProblem(lastSave.problem, strsignal(SIGTERM));
    expectTrue(countFiles() == 0 && lastSave.succeededAt == 0);
}
