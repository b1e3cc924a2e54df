# Sorts a student's source files into copies, and notes what each says of its exercise.

# A student's own name may hold any numbers, so there only "3.2" itself is taken for an exercise.
function idOfName(path) {
    return path in uploadName ? idIn(uploadName[path], 1) : idIn(nameOf(path), !(path in studentOf))
}

function idOfPath(path,    id) {
    for (; path != "" && !id; path = parentOf(path)) id = idOfName(path)
    return id
}

# The folder of the copy that a folder belongs to, or "".
function rootOf(folder,    above) {
    if (folder in roots) return roots[folder]
    if (!(folder in studentOf)) above = rootOf(parentOf(folder))
    if (idOfName(folder) || isArchive(folder)) above = ""
    if ((folder "/TASK.md") in kindOf || (folder "/Makefile") in kindOf) above = ""
    return roots[folder] = above != "" ? above : folder in hasOwnCode ? folder : ""
}

# The part of a whole book that a path lies in, if that is no place for an answer.
function bookPartOf(path,    above) {
    for (; (above = parentOf(path)) != ""; path = above) {
        if (path ~ /\/work\/mine$/) return path
        if (!isBook(above)) continue
        if (path ~ /\/(0[1-6]-[a-z-]+|docs|scripts|build|run|Makefile|README.md|LICENSE)$/) return above
    }
    return ""
}

# In Section/Ann/3.2, Ann: a folder whose name is neither an exercise's nor the student's. Or "".
function holderBetween(entry, root,    name) {
    name = substr(root, length(entry) + 2)
    if (index(root, entry "/") != 1 || entry in uploadName || !sub(/\/.*/, "", name)) return ""
    return isPartOfWork(entry "/" name) || isArchive(name) || idIn(name, 1) ? "" : name
}

function addFile(path, entry,    root, name) {
    if (path in looseName) {
        root = parentOf(path) "/" studentOf[entry] "_*"
        sub(/^\//, "", root)
        name = looseName[path]
    } else {
        if ((root = rootOf(parentOf(path))) == "") return
        name = substr(path, length(root) + 2)
    }
    sub(/\.C$/, ".c", name)
    sub(/\.H$/, ".h", name)
    sub(/^TASK-[0-9]+\.md$/, "TASK.md", name)
    if (!(root in filesOf)) {
        holderOf[root] = holderBetween(entry, root)
        copies[++copyCount] = root
        ownerOf[root] = studentOf[entry]
        namedId[root] = idOfPath(path in looseName ? path : root)
    }
    copyOf[path] = root
    filesOf[root] = filesOf[root] path "\t" name "\n"
    if (name == "TASK.md") claimedId[root] = idOfTask(path)
}

function idOfTask(path,    file, line) {
    file = ENVIRON["scratch"] "/tree/" path
    getline line <file
    close(file)
    return match(line, /# [1-6]\.[0-9]+ /) ? idIn(substr(line, RSTART, RLENGTH)) : ""
}
