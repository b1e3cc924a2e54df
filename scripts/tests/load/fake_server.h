/* A small echo server with a chosen fault, run in a thread of the test. */
#ifndef FAKE_SERVER_H
#define FAKE_SERVER_H

typedef enum Fault {
    NO_FAULT,
    FLIPS_A_BIT, /* this and the next three strike once, in the third read */
    REPLAYS_THE_LAST_REPLY,
    ADDS_A_BYTE,
    HANGS_UP,
    SERVES_ONLY_ONE,
    TURNS_AWAY_AFTER_THREE,
} Fault;

/* Returns its port. It serves until the test ends. */
int startFakeServer(Fault fault);

#endif
