/* Feeds input to the parser in pieces, and boils the outcome down to something that can be
 * compared. The fuzzer uses this too. */
#ifndef PIECES_H
#define PIECES_H

#include "../../redis/base/buffer.h"
#include "../../redis/protocol/parser.h"

#include <stdint.h>

/* The size of the first piece, and of each after it. */
typedef struct cuts {
    size_t first, later;
} cuts;

#define WHOLE ((cuts){SIZE_MAX, SIZE_MAX})

slice takePiece(slice *input, cuts *sizes);

/* Returns, for example, "[GET][k];[PING];". It ends in "..." if a request is unfinished, and in
 * "error: " and the reason if one is wrong. */
buffer parseInPieces(slice input, inputSource source, cuts sizes);

#endif
