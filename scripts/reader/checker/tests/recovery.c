/* Starting from a log that is torn, damaged or long. */
#include "../redis.h"

static void expectCutTo(const char *log, size_t length, size_t safeLength, int counter) {
    writeLog(log, length);
    int client = loadLog("");
    if (length > safeLength)
        expectPrinted(formatText("from offset %zu\n", safeLength));
    else
        expectNotPrinted("unfinished");
    expect(client, "INCR n", formatText(":%d\r\n", counter + 1));
    stopServer();
    expectLog(join(formatText("%.*s", (int)safeLength, log), asResp("INCR n"), ""));
}

/* Tears the log at each byte after its first command. With `zeros`, they stand in for the rest. */
static void expectEachTearCut(const char *commands, bool zeros, int counterIfWhole) {
    static char torn[70000]; /* more than is read at once */
    const char *log = asResp(formatText("SET n 1;%s", commands));
    for (size_t first = strlen(asResp("SET n 1")), length = first; length <= strlen(log);
         length++) {
        bool whole = length == strlen(log);
        expectCutTo(memcpy(torn, log, length), zeros ? sizeof torn : length, whole ? length : first,
                    whole ? counterIfWhole : 1);
    }
}

TEST(tornCommand, "a torn last command is cut off with a warning, so that new ones can follow") {
    expectEachTearCut("SET n 10", false, 10);
    expectCutTo(asResp("SET n 1"), 5, 0, 0);
}

TEST(tornTransaction, "a transaction with no EXEC is cut off whole, and none of it is run") {
    expectEachTearCut("MULTI;INCR n;EXEC", false, 2);
}

TEST(zeros, "zeros that run to the end are an unfinished write, wherever they begin") {
    expectEachTearCut("SET n 10", true, 10);
    expectCutTo("\0\0\0", 3, 0, 0);
}

TEST(zerosInTheMiddle, "zeros with a command after them are damage, not an unfinished write") {
    static const char log[] = "\0\0\0\0*2\r\n$4\r\nINCR\r\n$1\r\nn\r\n";
    writeLog(log, sizeof log); /* ends in a zero too */
    expectRefusal("--appendonly yes", "offset 0:");
    expectEqual(logSize(), sizeof log);
}

static void expectDamage(const char *damaged) {
    const char *before = asResp("SET a text;SET b 2");
    const char *log = join(before, damaged, asResp("SET c 3;SET d 4"));
    writeLog(log, strlen(log));
    expectRefusal("--appendonly yes", formatText("offset %zu:", strlen(before)));
    expectLog(log);
}

TEST(damage, "damage before the tail stops the start-up, names the offset and changes nothing") {
    static const char *const damaged[] = {"SET k v\r\n",
                                          "\r\n",
                                          "*0\r\n",
                                          "*x\r\n",
                                          "*2\r\n$4\r\nINCR\r\n$1\r\nnXX",
                                          "*2\r\n$4\r\nINCR\r\n$0\r\nn\r\n",
                                          "*3\r\n$4\r\nINCR\r\n$1\r\nn\r\n"};
    FOR_EACH(bytes, damaged) expectDamage(*bytes);
}

TEST(wrongCommand, "a command that could not have been logged is damage too") {
    static const char *const commands[] = {"SXT k v",   "SET k",    "INCR a",  "EXEC",
                                           "BLPOP k 0", "SHUTDOWN", "SELECT 1"};
    FOR_EACH(command, commands) expectDamage(asResp(*command));
}

TEST(lengthTooLarge, "a length that swallows the commands after it is not a torn tail") {
    expectDamage("*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$9000\r\nvalue\r\n");
}

/* A test that starts too late to catch the server loading tries again with a longer log. */
static void tryLongerLogs(bool (*catchLoading)(int commands), const char *hope) {
    for (int commands = 200000; commands < 10000000; commands *= 3) {
        const char *log = repeat(asResp("INCR n"), commands);
        writeLog(log, strlen(log));
        launchRedis("--appendonly yes");
        if (catchLoading(commands)) return;
        killServer();
    }
    fail("expected %s, but the load always finished first", hope);
}

static bool askWhileLoading(int commands) {
    int client = newClient();
    say(client, "GET n\r\nSET n 0\r\nPING\r\nINFO persistence\r\n");
    int refusals = 0;
    for (int i = 0; i < 3; i++)
        refusals +=
            !strcmp(readReply(client), "-LOADING Redis is loading the dataset in memory\r\n");
    if (numberAfter(readReply(client), "\nloading:") == 0) return false;
    expectEqual(refusals, 3);
    expectPrinted("Loaded ");
    expectEqual(askNumber(client, "GET n"), commands);
    return true;
}

TEST(loading, "replay must turn the loop now and then, and keep commands from the keys") {
    tryLongerLogs(askWhileLoading, "an answer during the load");
}

static bool saveWhileLoading(int commands) {
    tell(newClient(), "SHUTDOWN SAVE FORCE");
    expectExit(0);
    bool wasLoading = !strstr(processOutput(&server), "Loaded ");
    expectEqual(unlink("snapshot.rdb"), wasLoading ? -1 : 0);
    expectEqual(logSize(), commands * (long)strlen(asResp("INCR n")));
    return wasLoading;
}

TEST(saveWhileLoading, "part of the data must not replace a snapshot of all of it") {
    tryLongerLogs(saveWhileLoading, "SHUTDOWN SAVE during the load");
}
