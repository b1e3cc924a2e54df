#include "../../../scripts/reader/checker/check.h"

#include <sys/socket.h>

static void checkSecondClient(void) {
    startServer(NULL);
    step("connecting after the only other client has left",
         "Something of the first client outlived it, and is in the way of the second.");
    for (int i = 0; i < 2; i++) {
        int client = newClient();
        expectEcho(client, "hello\n");
        shutdown(client, SHUT_WR);
        expectClosed(client, "the end of input");
    }
}

static const Check checks[] = {
    {"second-client", checkSecondClient, ON_REQUEST, 4, "a descriptor's second owner is served"},
};
ADD_CHECKS(900, checks)
