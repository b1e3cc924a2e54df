#include "elements.h"
#include "memory.h"

#include <stdlib.h>
#include <string.h>

void pushElement(record *r, listEnd end, slice value) {
    listElement *element = reallocate(NULL, sizeof *element + value.length);
    element->length = value.length;
    memcpy(element->bytes, value.bytes, value.length);
    /* In a ring, appending means going in just before the node that is given. */
    listAppend(end == TAIL ? r->elements : r->elements->next, &element->node, element);
    r->length++;
}

slice elementValue(const listNode *node) {
    const listElement *element = node->owner;
    return (slice){element->bytes, element->length};
}

listNode *elementAt(const record *r, size_t index) {
    listNode *node = r->elements;
    if (index < r->length / 2)
        for (size_t i = 0; i <= index; i++) node = node->next;
    else
        for (size_t i = r->length; i > index; i--) node = node->previous;
    return node;
}

void removeElement(record *r, listNode *node) {
    listRemove(node);
    free(node->owner);
    if (--r->length == 0) deleteKey(r);
}
