#include "../../../scripts/reader/checker/check.h"

CHECK("second-client", ON_REQUEST, 4, "a descriptor's second owner is served") {
    startServer(NULL);
    step("connecting after the only other client has left",
         "Something of the first client outlived it, and is in the way of the second.");
    for (int i = 0; i < 2; i++) {
        int client = newClient();
        expectEcho(client, "hello\n");
        shutdown(client, SHUT_WR);
        expectClosedAfter(client, "the end of input");
    }
}
