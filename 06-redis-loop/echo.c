#include "echo.h"
#include "capacity.h"
#include "log.h"

static void echoInput(connection *conn) {
    char buffer[READ_SIZE];
    size_t length = connRead(conn, buffer, sizeof buffer);
    if (length == 0) return;
    trace("    echoInput: %zu bytes", length);
    connWrite(conn, buffer, length);
}

const protocol echoProtocol = {
    .refusal = SERVER_FULL, .pauseWhenFull = true, .onReadable = echoInput};
