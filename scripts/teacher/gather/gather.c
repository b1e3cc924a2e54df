/* Usage: gather MEGABYTES FROM TO [FOLDER-TO-SKIP]
 * Copies the source files in FROM, a folder or an archive, into the empty folder TO. An archive
 * becomes a folder of the same name. It makes only folders and plain files, and takes no path that
 * climbs, so nothing can land outside TO.
 *
 * It prints a line for all that it meets: a kind, a path and a remark, with tabs between. The kinds
 * are folder, source, other, hidden, guessed (with the encoding), and refused and outside (with the
 * reason). */
#include "gather.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_NESTING = 4, MAX_SOURCE = 1 << 20, CLASS_FACTOR = 20 };

static const char *target;
static struct stat skipped[2];
static size_t limit, room; /* for one archive that is handed in, with all those inside it */
static int nesting;

static void takeEntries(const char *folder, const Archive *archive);

static void report(const char *kind, const char *path, const char *remark) {
    if (remark == tooLarge)
        printf("%s\t%s\tit unpacks to more than %zu MB\n", kind, path, limit >> 20);
    else
        printf("%s\t%s\t%s\n", kind, path, remark);
}

static char *below(const char *folder, const char *name) {
    return joinText(folder, *folder ? "/" : "", name);
}

static bool isHidden(const char *name) {
    return name[0] == '.' || strcmp(name, "__MACOSX") == 0;
}

static void makeFolder(const char *path) {
    if (mkdir(below(target, path), 0700) == 0)
        report("folder", path, "");
    else if (errno != EEXIST)
        report("refused", path, strerror(errno));
}

static const char *writeText(const char *path, Bytes text) {
    if (memchr(text.data, '\0', text.length)) return "it is not text";
    FILE *file = fopen(below(target, path), "wb");
    if (!file) return strerror(errno);
    bool isWritten = fwrite(text.data, 1, text.length, file) == text.length;
    return fclose(file) == 0 && isWritten ? NULL : strerror(errno);
}

/* Windows's editors and PowerShell save UTF-16, which no compiler reads. */
static const char *writeSource(const char *path, Bytes text) {
    if (text.length > MAX_SOURCE) return "it is larger than a source file can be, 1 MB";
    if (!startsWith(text, "\xff\xfe") && !startsWith(text, "\xfe\xff"))
        return writeText(path, text);
    const char *const command[] = {"iconv", "-f", "UTF-16", "-t", "UTF-8", NULL};
    const char *problem = filter(command, text, 2 * text.length, &text);
    if (!problem) problem = writeText(path, text);
    free(text.data);
    return problem;
}

static const char *unpack(const char *path, Bytes bytes) {
    if (nesting == MAX_NESTING) return "it lies too many archives deep";
    Archive archive = {.room = nesting == 0 ? limit : room};
    const char *problem = readArchive(bytes, &archive);
    if (!problem) {
        room = archive.room;
        makeFolder(path);
        nesting++;
        takeEntries(path, &archive);
        nesting--;
    }
    freeEntries(&archive);
    return problem;
}

static void takeFile(const char *path, EntryType type, Bytes content) {
    const char *problem = NULL;
    if (!isWanted(path))
        report("other", path, "");
    else if (type == SPECIAL)
        problem = "it is a link, or some other thing than a plain file";
    else if (isArchive(path))
        problem = unpack(path, content);
    else if (!(problem = writeSource(path, content)))
        report("source", path, "");
    if (problem) report("refused", path, problem);
}

static void takeEntry(const char *path, const Entry *entry) {
    char *name = readableName(entry->name), *rest;
    if (!isUtf8(entry->name)) report("guessed", below(path, name), encodingOf(entry->name));
    for (char *at = name; (at = strchr(at, '\\'));) *at = '/';
    if (strstr(joinText("/", name, "/"), "/../")) {
        report("outside", below(path, name), "its path leads out of its archive");
        return;
    }
    for (char *part = strtok_r(name, "/", &rest), *next; part; part = next) {
        next = strtok_r(NULL, "/", &rest);
        if (strcmp(part, ".") == 0) continue;
        path = below(path, part);
        if (isHidden(part) || strlen(path) > 900) {
            report(isHidden(part) ? "hidden" : "refused", path, "its path is too long");
            return;
        }
        if (next || entry->type == FOLDER)
            makeFolder(path);
        else
            takeFile(path, entry->type, entry->content);
    }
}

static void takeEntries(const char *folder, const Archive *archive) {
    for (const Entry *entry = archive->first; entry; entry = entry->next) takeEntry(folder, entry);
}

static const char *readFile(const char *source, size_t most, Bytes *content) {
    int fd = open(source, O_RDONLY);
    if (fd == -1) return strerror(errno);
    const char *problem = readAll(fd, most, content);
    close(fd);
    return problem;
}

static bool isSkipped(const struct stat *status) {
    for (int i = 0; i < 2; i++)
        if (status->st_ino == skipped[i].st_ino && status->st_dev == skipped[i].st_dev) return true;
    return false;
}

/* Two names may differ only in their encoding, and belong to two students. */
static const char *freePath(const char *folder, const char *name) {
    while (access(below(target, below(folder, name)), F_OK) == 0)
        name = joinText("another ", name, "");
    return below(folder, name);
}

static const char *takeFolder(const char *source, const char *folder);

/* Links are followed only at the top, where the teacher made them. */
static const char *takeFromDisk(const char *source, const char *path) {
    struct stat status;
    if ((strchr(path, '/') ? lstat : stat)(source, &status) == -1) return strerror(errno);
    if (isSkipped(&status)) return NULL;
    if (S_ISDIR(status.st_mode)) return takeFolder(source, path);
    Bytes content = {0};
    EntryType type = S_ISREG(status.st_mode) ? REGULAR : SPECIAL;
    const char *problem = type == REGULAR && isWanted(path) ? readFile(source, limit, &content) : 0;
    if (!problem) takeFile(path, type, content);
    free(content.data);
    return problem;
}

static const char *takeFolder(const char *source, const char *folder) {
    struct dirent **children;
    int count = scandir(source, &children, NULL, alphasort);
    if (count == -1) return strerror(errno);
    makeFolder(folder);
    for (int i = 0; i < count; i++) {
        const char *name = children[i]->d_name, *problem;
        if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0) continue;
        const char *path = freePath(folder, readableName(name));
        if (!isUtf8(name)) report("guessed", path, encodingOf(name));
        if (isHidden(name))
            report("hidden", path, "");
        else if ((problem = takeFromDisk(below(source, name), path)))
            report("refused", path, problem);
    }
    return NULL;
}

/* A whole class's download, in which each student's archive has a limit of its own. */
static const char *takeClass(const char *source) {
    Archive archive = {.room = limit > SIZE_MAX / CLASS_FACTOR ? SIZE_MAX : CLASS_FACTOR * limit};
    Bytes bytes = {0};
    const char *problem = readFile(source, archive.room, &bytes);
    if (!problem) problem = readArchive(bytes, &archive);
    if (!problem) takeEntries("", &archive);
    return problem;
}

int main(int argc, char **argv) {
    struct stat from;
    if (argc < 4 || stat(argv[2], &from) == -1 || stat(argv[3], &skipped[0]) == -1) {
        fputs("Usage: gather MEGABYTES FROM TO [FOLDER-TO-SKIP]\n", stderr);
        return 2;
    }
    if (argc > 4) stat(argv[4], &skipped[1]);
    limit = strtoul(argv[1], NULL, 10) << 20;
    target = argv[3];
    const char *problem = S_ISDIR(from.st_mode) ? takeFolder(argv[2], "") : takeClass(argv[2]);
    if (problem) fprintf(stderr, "Cannot read %s: %s.\n", argv[2], problem);
    return problem || fflush(stdout) ? 2 : 0;
}
