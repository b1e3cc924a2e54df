#include "hash.h"
#include "../../log.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static uint64_t secret[2];

void chooseHashSecret(void) {
    int fd = open("/dev/urandom", O_RDONLY);
    if (fd == -1 || read(fd, secret, sizeof secret) != sizeof secret)
        die("cannot read /dev/urandom: %s", strerror(errno));
    close(fd);
}

static inline uint64_t rotate(uint64_t word, int bits) {
    return word << bits | word >> (64 - bits);
}

static inline void halfRound(uint64_t *a, uint64_t *b, uint64_t *c, uint64_t *d, int s, int t) {
    *a += *b;
    *c += *d;
    *b = rotate(*b, s) ^ *a;
    *d = rotate(*d, t) ^ *c;
    *a = rotate(*a, 32);
}

static inline void mix(uint64_t v[4], uint64_t word) {
    v[3] ^= word;
    halfRound(&v[0], &v[1], &v[2], &v[3], 13, 16);
    halfRound(&v[2], &v[1], &v[0], &v[3], 17, 21);
    v[0] ^= word;
}

uint64_t hashBytes(slice s) {
    uint64_t v[4] = {secret[0] ^ 0x736f6d6570736575, secret[1] ^ 0x646f72616e646f6d,
                     secret[0] ^ 0x6c7967656e657261, secret[1] ^ 0x7465646279746573};
    size_t done = 0;
    for (uint64_t word; done + 8 <= s.length; done += 8) {
        memcpy(&word, s.bytes + done, 8); /* in this machine's byte order: no hash ever leaves it */
        mix(v, word);
    }
    uint64_t last = (uint64_t)s.length << 56;
    for (int i = 0; done + i < s.length; i++) last |= (uint64_t)(uint8_t)s.bytes[done + i] << 8 * i;
    mix(v, last);

    v[2] ^= 0xff;
    for (int i = 0; i < 3; i++) mix(v, 0);
    return v[0] ^ v[1] ^ v[2] ^ v[3];
}
