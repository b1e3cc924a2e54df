#include "../../../scripts/reader/checker/check.h"

CHECK("stingy-writes", ON_REQUEST, 1, "a write that is cut short loses nothing") {
    startServer(NULL);
    step("sending to a server whose writes are all cut short or interrupted, as a signal can do",
         "write() returns how many bytes it took, which may be fewer than it was given. Go on from "
         "there, and try again after EINTR.");
    Stream stream = newStream(newClient());
    echoStream(&stream, 100000);
}
