/* An allocator that gives each block pages of its own and takes them away for good on free(), so
 * that a use after free crashes every time. It needs no sanitizer, but suits only short checks. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { HEADER = 16 }; /* holds the size, and keeps the block aligned */

static size_t *headerOf(void *block) {
    return (size_t *)((char *)block - HEADER);
}

/* Fresh pages are full of zeros. */
void *calloc(size_t count, size_t size) {
    size_t total;
    if (__builtin_mul_overflow(count, size, &total) || total + HEADER < total) {
        errno = ENOMEM;
        return NULL;
    }
    char *pages = mmap(NULL, total + HEADER, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (pages == MAP_FAILED) return NULL;
    *headerOf(pages + HEADER) = total;
    return pages + HEADER;
}

void *malloc(size_t size) {
    return calloc(1, size);
}

void free(void *block) {
    if (block) mprotect(headerOf(block), *headerOf(block) + HEADER, PROT_NONE);
}

void *realloc(void *block, size_t size) {
    void *moved = calloc(1, size);
    if (!block || !moved) return moved;
    memcpy(moved, block, size < *headerOf(block) ? size : *headerOf(block));
    free(block);
    return moved;
}
