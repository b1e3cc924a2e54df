# Usage: copy=FOLDER awk -f edit.awk FILE.edits
# Applies edits to the files in FOLDER. README.md describes the format: a diff with no line numbers.

function stop(problem) {
    printf "%s:%d: %s\n", FILENAME, hunkLine, problem | "cat >&2"
    stopped = 1
    exit 2
}

function load(path,    line, status) {
    for (lineCount = 0; (status = (getline line <path)) > 0;) lines[++lineCount] = line
    close(path)
    return status == 0
}

# The last line of the old text, if that starts at line `at`. Otherwise 0.
function matchEnd(at,    i) {
    for (i = 1; i <= oldCount; i++) {
        if (old[i] == "...")
            while (at <= lineCount && lines[at] != old[i + 1] "") at++
        else if (at > lineCount || lines[at++] != old[i] "")
            return 0
    }
    return at - 1
}

# Sets `first` and `last` to the one place where the old text is.
function locate(    at, end, places) {
    for (at = 1; at <= lineCount; at++) {
        if (!(end = matchEnd(at))) continue
        places++
        first = at
        last = end
    }
    if (!places) stop("this edit no longer applies: " file " lacks the text that starts: " old[1])
    if (places > 1) stop("this edit fits " places " places in " file ". Add a line of context")
}

function applyHunk(    path, exists, i) {
    path = ENVIRON["copy"] "/" file
    exists = load(path)
    first = 1
    last = 0
    if (oldCount) locate()
    else if (exists) stop("this edit would create " file ", which exists. Add a line of context")
    else system("mkdir -p \"$(dirname \"$copy/" file "\")\"")
    printf "" >path
    for (i = 1; i < first; i++) print lines[i] >path
    printf "%s", new >path
    for (i = last + 1; i <= lineCount; i++) print lines[i] >path
    close(path)
}

/^#/ || /^$/ { next }
/^@@ / {
    if (file) applyHunk()
    file = $2; hunkLine = FNR; oldCount = 0; new = ""
    next
}
!file || !/^[-+ ]/ || /^ \.\.\.$/ { hunkLine = FNR; stop("expected @@ FILE, then lines of a diff") }
/^[- ]/ { old[++oldCount] = substr($0, 2) }
/^[+ ]/ { new = new substr($0, 2) "\n" }
END { if (file && !stopped) applyHunk() }
