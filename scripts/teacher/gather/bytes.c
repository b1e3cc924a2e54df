/* Bytes in memory, and passing them through another program. */
#include "gather.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static _Noreturn void die(void) {
    perror("gather");
    exit(2);
}

void *allocate(size_t size) {
    void *memory = calloc(1, size);
    if (!memory) die();
    return memory;
}

Bytes copyBytes(const void *data, size_t length) {
    return (Bytes){memcpy(allocate(length + 1), data, length), length};
}

char *copyText(const void *data, size_t length) {
    return (char *)copyBytes(data, length).data;
}

char *joinText(const char *first, const char *second, const char *third) {
    size_t size = strlen(first) + strlen(second) + strlen(third) + 1;
    char *text = allocate(size);
    snprintf(text, size, "%s%s%s", first, second, third);
    return text;
}

bool startsWith(Bytes bytes, const char *magic) {
    return bytes.length >= strlen(magic) && memcmp(bytes.data, magic, strlen(magic)) == 0;
}

const char *readAll(int fd, size_t limit, Bytes *output) {
    *output = (Bytes){0};
    for (size_t capacity = 0; output->length <= limit;) {
        if (output->length == capacity) {
            capacity = 2 * capacity + 4096;
            unsigned char *larger = realloc(output->data, capacity + 1);
            if (!larger) die();
            output->data = larger;
        }
        ssize_t count = read(fd, output->data + output->length, capacity - output->length);
        output->data[output->length + (count > 0 ? count : 0)] = '\0';
        if (count <= 0) return count == 0 ? NULL : strerror(errno);
        output->length += count;
    }
    return tooLarge;
}

/* The input goes through a file, so that neither side can block the other. */
const char *filter(const char *const command[], Bytes input, size_t limit, Bytes *output) {
    enum { NOT_FOUND = 127 };
    FILE *file = tmpfile();
    int ends[2], status;
    if (!file || fwrite(input.data, 1, input.length, file) != input.length || fflush(file) ||
        lseek(fileno(file), 0, SEEK_SET) == -1 || pipe(ends) == -1)
        die();
    pid_t child = fork();
    if (child == -1) die();
    if (child == 0) {
        dup2(fileno(file), STDIN_FILENO);
        dup2(ends[1], STDOUT_FILENO);
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        execvp(command[0], (char *const *)command);
        _exit(NOT_FOUND);
    }
    close(ends[1]);
    fclose(file);
    const char *problem = readAll(ends[0], limit, output);
    close(ends[0]);
    if (problem) kill(child, SIGKILL);
    if (waitpid(child, &status, 0) == -1) die();
    if (problem || status == 0) return problem;
    bool isMissing = WIFEXITED(status) && WEXITSTATUS(status) == NOT_FOUND;
    return isMissing ? joinText("it needs ", command[0], ", which is not installed") : damaged;
}
