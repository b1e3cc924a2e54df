/* The ways in which RDB packs numbers and strings. Memory follows the bytes that are really there,
 * never a length that the file declares. */
#include "../protocol/parser.h"
#include "rdb.h"

const char cutShort[] = "it is cut short, or a length in it is damaged";

void complain(reader *in, const char *problem) {
    if (!in->problem) in->problem = problem;
    in->left.length = 0;
}

slice take(reader *in, uint64_t length) {
    if (length > in->left.length) complain(in, cutShort);
    slice taken = {in->left.bytes, in->problem ? 0 : length};
    in->left = (slice){taken.bytes + taken.length, in->left.length - taken.length};
    return taken;
}

unsigned takeByte(reader *in) {
    slice byte = take(in, 1);
    return byte.length ? (unsigned char)*byte.bytes : 0;
}

uint64_t takeUnsigned(reader *in, int size) {
    uint64_t number = 0;
    for (int i = 0; i < size; i++) number |= (uint64_t)takeByte(in) << 8 * i;
    return number;
}

/* In a number of that many bits, the top bit counts as negative. */
static long long withSign(uint64_t number, int bits) {
    uint64_t topBit = 1ULL << (bits - 1);
    return (number & ~topBit) - (number & topBit);
}

long long takeSigned(reader *in, int size) {
    return withSign(takeUnsigned(in, size), 8 * size);
}

/* Adds `size` more bytes at the low end of `number`. */
static uint64_t takeLowBytes(reader *in, uint64_t number, int size) {
    for (int i = 0; i < size; i++) number = number << 8 | takeByte(in);
    return number;
}

static uint64_t takeLengthAfter(reader *in, unsigned first) {
    if (first < LENGTH_14_BITS) return first;
    if (first < LENGTH_32_BITS) return takeLowBytes(in, first - LENGTH_14_BITS, 1);
    if (first == LENGTH_32_BITS) return takeLowBytes(in, 0, 4);
    if (first == LENGTH_64_BITS) return takeLowBytes(in, 0, 8);
    complain(in, "a length is of an unknown kind");
    return 0;
}

uint64_t takeLength(reader *in) {
    return takeLengthAfter(in, takeByte(in));
}

static slice spell(buffer *room, long long number) {
    bufferClear(room);
    bufferPrintf(room, "%lld", number);
    return bufferContents(room);
}

/* In LZF, each run of bytes starts with a control byte. If its top three bits are 0, the run's own
 * bytes follow. Otherwise the run repeats earlier bytes, and those bits say how many. */
static void takeRun(reader *in, buffer *out) {
    enum { LITERAL = 0, LONG_REPEAT = 7, SHORTEST_REPEAT = 3 };
    unsigned control = takeByte(in), kind = control >> 5, lowBits = control & 0x1f;
    if (kind == LITERAL) {
        bufferAppend(out, take(in, 1 + lowBits));
        return;
    }
    size_t count = SHORTEST_REPEAT + kind - 1;
    if (kind == LONG_REPEAT) count += takeByte(in);
    size_t distance = 1 + takeLowBytes(in, lowBits, 1);
    if (distance > out->length) complain(in, cutShort);
    for (; count > 0 && !in->problem; count--) { /* one by one, since a repeat may overlap itself */
        char byte = out->bytes[out->length - distance];
        bufferAppend(out, (slice){&byte, 1});
    }
}

static slice takeCompressed(reader *in, buffer *room) {
    uint64_t packedLength = takeLength(in), length = takeLength(in);
    reader packed = {take(in, packedLength), NULL};
    if (length > MAX_BULK) complain(&packed, "it is too long");
    bufferClear(room);
    while (packed.left.length > 0 && !packed.problem && room->length <= length)
        takeRun(&packed, room);
    if (packed.problem || room->length != length) complain(in, "a compressed string is damaged");
    return room->length > 0 ? bufferContents(room) : sliceOf("");
}

slice takeString(reader *in, buffer *room) {
    unsigned first = takeByte(in);
    if (first == STRING_INT_8) return spell(room, takeSigned(in, 1));
    if (first == STRING_INT_16) return spell(room, takeSigned(in, 2));
    if (first == STRING_INT_32) return spell(room, takeSigned(in, 4));
    if (first == STRING_COMPRESSED) return takeCompressed(in, room);
    slice text = take(in, takeLengthAfter(in, first));
    if (text.length > MAX_BULK) complain(in, "a string is over 512 MiB");
    return text;
}

/* A listpack's elements have kinds of their own. Again each name is the lowest byte of its kind,
 * and counts the bits of the integer, or of the text's length. */
enum {
    PACKED_INT_7 = 0x00,
    PACKED_TEXT_6 = 0x80,
    PACKED_INT_13 = 0xc0,
    PACKED_TEXT_12 = 0xe0,
    PACKED_TEXT_32 = 0xf0,
    PACKED_INT_16 = 0xf1,
    PACKED_INT_24 = 0xf2,
    PACKED_INT_32 = 0xf3,
    PACKED_INT_64 = 0xf4,
};

static slice takePackedValue(reader *in, buffer *room) {
    unsigned first = takeByte(in);
    if (first < PACKED_TEXT_6) return spell(room, first);
    if (first < PACKED_INT_13) return take(in, first - PACKED_TEXT_6);
    if (first < PACKED_TEXT_12)
        return spell(room, withSign(takeLowBytes(in, first - PACKED_INT_13, 1), 13));
    if (first < PACKED_TEXT_32) return take(in, takeLowBytes(in, first - PACKED_TEXT_12, 1));
    if (first == PACKED_TEXT_32) return take(in, takeUnsigned(in, 4));
    if (first == PACKED_INT_16) return spell(room, takeSigned(in, 2));
    if (first == PACKED_INT_24) return spell(room, takeSigned(in, 3));
    if (first == PACKED_INT_32) return spell(room, takeSigned(in, 4));
    if (first == PACKED_INT_64) return spell(room, takeSigned(in, 8));
    complain(in, "an element is of an unknown kind");
    return sliceOf("");
}

/* Each element is followed by its own size, for walking backwards. That takes seven bits of each
 * byte, and the top bit is set in all bytes but the first. Writers differ in how many bytes they
 * use for the same size, so we read until we have the size that we have just seen. */
static void takeBackLength(reader *in, uint64_t size) {
    enum { NOT_FIRST = 0x80 };
    uint64_t stated = takeByte(in);
    bool isSound = stated < NOT_FIRST;
    while (isSound && stated < size) {
        unsigned byte = takeByte(in);
        isSound = byte >= NOT_FIRST;
        stated = stated << 7 | (byte & 0x7f);
    }
    if (!isSound || stated != size) complain(in, "an element's size is wrong");
}

slice takePackedElement(reader *in, buffer *room) {
    size_t before = in->left.length;
    slice value = takePackedValue(in, room);
    takeBackLength(in, before - in->left.length);
    return value;
}
