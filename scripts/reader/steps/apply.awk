# Reads a chapter's pages, and does to the folder $into what they tell a reader to, as far as the
# step named `last`. With giftsOnly, it only writes the files that this step gives, from `stage`.

function die(message) {
    print FILENAME ":" FNR ": " message | "cat >&2"
    exit 2
}

function load(path,    line) {
    for (size = 0; (getline line < path) > 0;) text[++size] = line
    close(path)
}

function create(file,    path, folder) {
    path = ENVIRON["into"] "/" file
    folder = file
    if (sub(/\/[^\/]*$/, "", folder) && !made[folder]++) system("mkdir -p \"$into/\"" folder)
    printf "" > path
    return path
}

# <!-- given FILE 1-9 12-40 -->, or with no ranges the whole file.
function give(    path, i, line, range) {
    load(stage "/" $3)
    path = create($3)
    for (i = 4; i < NF || i == 4; i++) {
        split(NF > 4 ? $i : "1-" size, range, "-")
        for (line = range[1] + 0; line <= range[2] + 0; line++) print text[line] > path
    }
    close(path)
}

function fitsAt(start,    i) {
    for (i = 1; i <= olds; i++) if (old[i] != ANY && old[i] != text[start + i]) return 0
    return 1
}

function applyHunk(    path, start, found, at, i) {
    if (olds + news == 0) return
    load(ENVIRON["into"] "/" file)
    for (start = 0; start + olds <= size; start++) if (fitsAt(start)) { found++; at = start }
    if (found != 1) die("this change fits " found + 0 " places in " file)
    path = create(file)
    for (i = 1; i <= at; i++) print text[i] > path
    for (i = 1; i <= news; i++) print new[i] > path
    for (i = at + olds + 1; i <= size; i++) print text[i] > path
    close(path)
    olds = news = 0
}

BEGIN { ANY = "\n" }
/^<!-- step / { step = $3 }
step == "" || (giftsOnly && step != last) { next }
fence && (/^```$/ || /^@@ /) { applyHunk(); if (/^```$/) fence = ""; next }
fence == "```c" { new[++news] = $0; next }
fence && /^- +\.\.\. [0-9]+ more lines \.\.\.$/ { for (i = 0; i < $3; i++) old[++olds] = ANY; next }
fence {
    if (!/^\+/) old[++olds] = substr($0, 2)
    if (!/^-/) new[++news] = substr($0, 2)
    next
}
/^<!-- given / { give() }
/^<sub>\[/ { file = substr($0, 7, index($0, "]") - 7) }
/^```(c|diff)$/ && !giftsOnly { fence = $0 }
/^<!-- end -->$/ { if (step == last) exit; step = "" }
