# Accounts for every file that no job takes.

function ignore(path, reason) {
    if (path in isIgnored) return
    isIgnored[path] = 1
    print "ignored", path ": " reason
}

function isBuilt(path) {
    return path ~ /(\/server|\.dSYM\/.*|\/build\/settings|\.[aod])$/
}

function describe(path) {
    if (isBook(path)) return path " (the book, with no such copy in work/)"
    return path (isExercise[path] ? " (exercise " isExercise[path] ")" : "")
}

function noteUnused(path, student,    root) {
    root = path in copyOf ? copyOf[path] : ""
    if (root in isGraded) return
    if (kindOf[path] == "refused") return ignore(path, reasonOf[path])
    if (root != "") return ignore(root, excuse[root])
    if (isBook(bookOf[path])) return ignore(bookOf[path], "the book's own files")
    if (bookOf[path] != "") return ignore(bookOf[path], "the build path's copy")
    if (student == "") return ignore(path, "it is in no student's folder")
    if (isBuilt(path) && entryOf(path) in holdsCode) leftovers["what make had built"]
    else ignore(path, kindOf[path] == "source" ? "no C source goes with it" : "it is not a C source")
}

# Folders are named only when they are empty: anything else is accounted for by its files.
function listIgnored(    i, path, entry, name, text) {
    for (i = 1; i <= pathCount; i++) {
        path = paths[i]
        entry = entryOf(path)
        if (kindOf[path] != "folder") noteUnused(path, entry == "" ? "" : studentOf[entry])
    }
    for (i = 1; i <= pathCount; i++) {
        path = paths[i]
        if ((entry = entryOf(path)) != "" && (path in isIgnored || path in isGraded))
            print "has", studentOf[entry], describe(path)
    }
    for (name in leftovers) text = text (text ? ", " : "") name
    if (text) print "ignored", "wherever they were: " text
}
