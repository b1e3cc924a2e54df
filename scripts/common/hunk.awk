# Changes a file of the folder $into by one hunk of a diff that has no line numbers. This is half of
# a program: the other half sets `file` and `hunkLine`, passes each line to addLine, and then calls
# applyHunk. Among the old lines, UP_TO_NEXT stands for any number of lines, and ANY_LINE for one.
BEGIN { UP_TO_NEXT = "..."; ANY_LINE = "\n" }

function stop(problem) {
    printf "%s:%d: %s\n", FILENAME, hunkLine, problem | "cat >&2"
    stopped = 1
    exit 2
}

function load(path,    line) {
    for (lineCount = 0; (getline line <path) > 0;) lines[++lineCount] = line
    close(path)
}

# Returns the path of `file`, which is now empty.
function create(    folder, path) {
    folder = file
    if (sub(/\/[^\/]*$/, "", folder) && !made[folder]++) system("mkdir -p \"$into/\"" folder)
    printf "" >(path = ENVIRON["into"] "/" file)
    return path
}

function addLine(sign, text) {
    if (sign != "+") old[++oldCount] = text
    if (sign != "-") new = new text "\n"
}

# The last line of the old text, if that starts at line `at`. Otherwise 0.
function matchEnd(at,    i) {
    for (i = 1; i <= oldCount; i++) {
        if (old[i] == UP_TO_NEXT)
            while (at <= lineCount && lines[at] != old[i + 1] "") at++
        else if (at > lineCount || (lines[at++] != old[i] "" && old[i] != ANY_LINE))
            return 0
    }
    return at - 1
}

# Sets `from` and `to` to the one place where the old text is.
function locate(    at, end, places) {
    for (at = 1; at <= lineCount; at++) {
        if (!(end = matchEnd(at))) continue
        places++
        from = at
        to = end
    }
    if (!places) stop("this edit no longer applies: " file " lacks the text that starts: " old[1])
    if (places > 1) stop("this edit fits " places " places in " file ". Add a line of context")
}

# A hunk with no old lines creates the file.
function applyHunk(    path, i) {
    if (!oldCount && new == "") return
    load(ENVIRON["into"] "/" file)
    from = 1
    to = 0
    if (oldCount) locate()
    else if (lineCount) stop("this edit would create " file ", which exists. Add a line of context")
    path = create()
    for (i = 1; i < from; i++) print lines[i] >path
    printf "%s", new >path
    for (i = to + 1; i <= lineCount; i++) print lines[i] >path
    close(path)
    oldCount = 0
    new = ""
}
