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

long long takeSigned(reader *in, int size) {
    uint64_t number = 0, sign = 1ULL << (8 * size - 1);
    for (int i = 0; i < size; i++) number |= (uint64_t)takeByte(in) << 8 * i;
    return (number ^ sign) - sign;
}

/* The first byte is the length, or its top, or says how many bytes follow, high one first. */
static uint64_t takeLengthAfter(reader *in, unsigned first) {
    if (first > 0x81) complain(in, "a length is of an unknown kind");
    uint64_t length = first < 0x80 ? first & 0x3f : 0;
    int more = first < 0x40 ? 0 : first < 0x80 ? 1 : first == 0x80 ? 4 : 8;
    while (more-- > 0) length = length << 8 | takeByte(in);
    return length;
}

uint64_t takeLength(reader *in) {
    return takeLengthAfter(in, takeByte(in));
}

static slice spell(buffer *room, long long number) {
    bufferClear(room);
    bufferPrintf(room, "%lld", number);
    return bufferContents(room);
}

/* LZF. A control byte says "take so many bytes as they are", or "repeat some from so far back". */
static slice takeCompressed(reader *in, buffer *room) {
    uint64_t packedLength = takeLength(in), length = takeLength(in);
    reader packed = {take(in, packedLength), length > MAX_BULK ? cutShort : NULL};
    bufferClear(room);
    while (packed.left.length > 0 && !packed.problem && room->length <= length) {
        unsigned control = takeByte(&packed);
        if (control < 32) {
            bufferAppend(room, take(&packed, control + 1));
            continue;
        }
        size_t count = 2 + (control >> 5) + (control >> 5 == 7 ? takeByte(&packed) : 0);
        size_t back = 1 + ((control & 31) << 8) + takeByte(&packed);
        if (back > room->length) complain(&packed, cutShort);
        while (!packed.problem && count-- > 0) /* one by one, since a repeat may overlap itself */
            bufferAppend(room, (slice){&(char){room->bytes[room->length - back]}, 1});
    }
    if (packed.problem || room->length != length) complain(in, "a compressed string is damaged");
    return room->length > 0 ? bufferContents(room) : sliceOf("");
}

slice takeString(reader *in, buffer *room) {
    unsigned first = takeByte(in);
    if (first >= 0xc0 && first <= 0xc2) return spell(room, takeSigned(in, 1 << (first - 0xc0)));
    if (first == 0xc3) return takeCompressed(in, room);
    slice text = take(in, takeLengthAfter(in, first));
    if (text.length > MAX_BULK) complain(in, "a string is over 512 MiB");
    return text;
}

static slice takePackedValue(reader *in, buffer *room) {
    unsigned first = takeByte(in);
    if (first < 0x80) return spell(room, first);
    if (first < 0xc0) return take(in, first & 0x3f);
    if (first < 0xe0) return spell(room, (int)(((first & 0x1f) << 8 | takeByte(in)) ^ 4096) - 4096);
    if (first < 0xf0) return take(in, (first & 0xf) << 8 | takeByte(in));
    if (first == 0xf0) return take(in, (uint32_t)takeSigned(in, 4));
    if (first > 0xf4) complain(in, "an element is of an unknown kind");
    return spell(room, takeSigned(in, first < 0xf4 ? first - 0xef : 8));
}

/* In a listpack, each element is followed by its size, for walking backwards. We only skip that. */
slice takePackedElement(reader *in, buffer *room) {
    size_t before = in->left.length;
    slice value = takePackedValue(in, room);
    size_t size = before - in->left.length;
    take(in, size <= 127 ? 1 : size < 16383 ? 2 : size < 2097151 ? 3 : size < 268435455 ? 4 : 5);
    return value;
}
