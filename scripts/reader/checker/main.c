/* The checker judges a server from outside. promises/ has what each stage promises, steps/ what the
 * build path asks on the way there, and tests/ what only the book's Redis is held to. */
#include "check.h"
#include "diagnosis.h"

static bool belongsToStage(const Test *test) {
    if (settings.stage == 0) return true;
    if (test->kind == ENDING) return test->stage == settings.stage;
    return test->stage <= settings.stage &&
           (test->kind == PROMISE || (test->kind == BOOK_ONLY && settings.strict));
}

static int listChecks(void) {
    static const char *const kinds[] = {"on", "on, strict", "only"};
    for (const Test *test = allTests; test; test = test->next) {
        const char *when = "on request";
        if (test->kind < ON_REQUEST) when = formatText("%02d %s", test->stage, kinds[test->kind]);
        if (belongsToStage(test))
            printf("%-20s %-14s %s\n", test->name, when, test->note ? test->note : test->summary);
    }
    return 0;
}

static void chooseChecks(void) {
    for (Test *test = allTests; test; test = test->next) {
        test->isNote = test->kind == ENDING && !settings.strict;
        test->isGate = !strcmp(test->name, "echo");
        if (!settings.only && belongsToStage(test)) chooseTest(test);
    }
    for (char *name; (name = strsep(&settings.only, ", "));) {
        if (chooseNamed(name)) continue;
        fprintf(stderr, "checker: there is no check '%s'. 'build/checker --list' names them.\n",
                name);
        exit(2);
    }
}

static bool takesFlags(const char *const flags[]) {
    bool takes = tryStartServer(flags, NULL);
    freeProcess(&server);
    return takes;
}

/* Stage 06 also listens for Redis clients, on a port that our servers would fight over. */
static void findRedisFlags(void) {
    settings.needsOtherFolder =
        access("snapshot.rdb", F_OK) == 0 && takesFlags(FLAGS("--redis-port", "0", "--dir", "/"));
    settings.hasRedisPort = settings.needsOtherFolder || takesFlags(FLAGS("--redis-port", "0"));
}

/* A TEST is about to leave for its own folder. */
static void findServer(void) {
    char *path = isBookTest() ? realpath(settings.command[0], NULL) : NULL;
    if (path) settings.command[0] = path;
}

static void finishCheck(void) {
    stopServer();
    freeProcess(&server);
}

int main(int argc, char **argv) {
    suite.jobs = 6;
    parseSettings(argc, argv);
    if (settings.list) return listChecks();
    chooseChecks();
    if (!suite.withoutFork) findRedisFlags();
    /* Every wait is bounded, but a server that drips bytes could still keep us for hours. */
    suite.hungSeconds = 60 + 10 * (unsigned)settings.patience;
    suite.whenHung = "The server answers, but so slowly that the check gave up.";
    suite.beforeTest = findServer;
    suite.afterTest = finishCheck;
    suite.explain = explainFailure;
    return runChosen();
}
