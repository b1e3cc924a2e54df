#include "verdict.h"

enum { LINE_WIDTH = 94 }; /* the runner indents it to 100 */

char currentStep[1024], currentCause[1024];

void step(const char *doing, const char *likelyCause) {
    snprintf(currentStep, sizeof currentStep, "%s", doing);
    blame(likelyCause);
}

void blame(const char *likelyCause) {
    snprintf(currentCause, sizeof currentCause, "%s", likelyCause);
}

void printField(const char *label, const char *text) {
    int labelWidth = *label ? LABEL_WIDTH : 0, room = LINE_WIDTH - labelWidth;
    for (; *text; label = "") {
        int length = (int)strcspn(text, "\n");
        if (length > room) {
            for (length = room; length > 0 && text[length] != ' ';) length--;
            if (length == 0) length = room;
        }
        printf("%-*s%.*s\n", labelWidth, label, length, text);
        text += length + (text[length] == ' ' || text[length] == '\n');
    }
}

void failExpecting(const char *sent, const char *expected, const char *got) {
    printField("While:", currentStep);
    printField("Sent:", sent);
    if (strcmp(expected, sent) != 0) printField("Expected:", expected); /* else it is an echo */
    printField("Got back:", got);
    fail("%s", "");
}

void failExchange(const char *sent, const char *got) {
    failExpecting(sent, sent, got);
}
