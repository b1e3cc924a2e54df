#include "elements.h"
#include "../base/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct element {
    listNode node;
    size_t length;
    char bytes[];
} element;

size_t bytesOfElements;

void initElements(elementList *elements) {
    *elements = (elementList){.nodes = EMPTY_LIST(elements->nodes)};
}

static void freeElement(element *e) {
    bytesOfElements -= sizeof *e + e->length;
    free(e);
}

void freeElements(elementList *elements) {
    for (element *e; (e = listPop(&elements->nodes));) freeElement(e);
}

void pushElement(elementList *elements, listEnd end, slice value) {
    element *e = reallocate(NULL, sizeof *e + value.length);
    bytesOfElements += sizeof *e + value.length;
    e->length = value.length;
    memcpy(e->bytes, value.bytes, value.length);
    /* In a ring, appending means going in just before the node that is given. */
    listAppend(end == TAIL ? &elements->nodes : elements->nodes.next, &e->node, e);
    elements->count++;
}

slice elementValue(const listNode *node) {
    const element *e = node->owner;
    return (slice){e->bytes, e->length};
}

listNode *elementAt(elementList *elements, size_t index) {
    listNode *node = &elements->nodes;
    if (index < elements->count / 2)
        for (size_t i = 0; i <= index; i++) node = node->next;
    else
        for (size_t i = elements->count; i > index; i--) node = node->previous;
    return node;
}

listNode *elementAtEnd(elementList *elements, listEnd end) {
    return end == HEAD ? elements->nodes.next : elements->nodes.previous;
}

void removeElement(elementList *elements, listNode *node) {
    listRemove(node);
    freeElement(node->owner);
    elements->count--;
}
