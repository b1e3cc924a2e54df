# Finds the students in what gather has listed. A student is whatever lies directly in the download,
# or in a part of it that only holds students: an archive of the class, or a folder for one exercise.

function childrenOf(folder, list) {
    return split(substr(children[folder], 2), list, "\t")
}

function isBook(folder) {
    return (folder "/scripts") in kindOf && (folder "/01-blocking") in kindOf
}

function isIdAlone(path) {
    return withoutId(withoutEnding(nameOf(path))) == ""
}

# A part of one student's work, which could not be a student itself.
function isPartOfWork(path) {
    return isIdAlone(path) || isBook(path) || nameOf(path) ~ /^(work|ae|redis)$/
}

# `isAlone`: the folder is all that the download holds. One student's may have two folders in it,
# so it takes three to make a class, or two in an archive.
function holdsStudents(folder, isAlone, isPacked,    list, count, i, site, onCanvas, others, last) {
    if (kindOf[folder] != "folder" || isBook(folder) || siteOf(folder)) return 0
    isPacked = isPacked || isArchive(folder)
    count = childrenOf(folder, list)
    for (i = 1; i <= count; i++) {
        site = siteOf(list[i])
        if (site == "Moodle" || site == "Blackboard") return 1
        if (site && owner != last) { onCanvas++; last = owner }
        if (list[i] in holdsCode && !isPartOfWork(list[i])) others++
    }
    if (onCanvas > 1) return 1
    if (folder in hasOwnCode) return 0
    if (others > 0 && isIdAlone(folder)) return 1
    return isAlone && (others > 2 - isPacked || (count == 1 && holdsStudents(list[1], 1, isPacked)))
}

function downloadName(    path) {
    path = ENVIRON["from"]
    sub(/\/+$/, "", path)
    gsub(/[\t\n]/, "?", path)
    return withoutEnding(nameOf(path))
}

# Sets studentOf[path], and for a file that came alone looseName[path].
function addStudent(path,    name) {
    name = nameOf(path)
    if (siteOf(path)) {
        if (kindOf[path] == "source") looseName[path] = upload
        uploadName[path] = upload
        name = owner
    } else if (path in holdsCode && isPartOfWork(path) && downloadName() ~ /^[^.]/) {
        name = downloadName() # it is one student's work, and no class
    } else if (isArchive(name)) {
        name = withoutId(withoutEnding(name))
        if (name == "" || name ~ /^\./) name = nameOf(path)
    } else if (kindOf[path] != "folder" && kindOf[path] != "refused") {
        return
    }
    studentOf[path] = name
    if (!(name in isStudent)) students[++studentCount] = name
    isStudent[name] = 1
}

function findStudents(folder, isAlone, isPacked,    list, count, i, folders) {
    count = childrenOf(folder, list)
    for (i = 1; i <= count; i++) folders += kindOf[list[i]] == "folder"
    isAlone = isAlone && folders == 1
    for (i = 1; i <= count; i++) {
        if (holdsStudents(list[i], isAlone, isPacked))
            findStudents(list[i], isAlone, isPacked || isArchive(list[i]))
        else
            addStudent(list[i])
    }
}

# The student's own entry above that path, or "".
function entryOf(path) {
    while (path != "" && !(path in studentOf)) path = parentOf(path)
    return path
}
