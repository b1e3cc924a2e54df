# Reads gather's list, sorted, and says what is to be graded. It goes with names.awk and students.awk.
# Each line that it prints is one of these, with tabs between:
#     exercise ID          student NAME          copy JOB NAME ID PLACE REMARK
#     trouble NAME ID TEXT   what may be that exercise (any, if ID is ""), and cannot be graded
#     has NAME TEXT          what a student has, for a row that finds nothing
#     ignored TEXT           remark TEXT
# A copy's files go into $scratch/jobs/JOB.txt.

BEGIN {
    FS = OFS = "\t"
    MOST_COPIES = 4
    knownCount = split(ENVIRON["known"], known, " ")
    for (i = 1; i <= knownCount; i++) isKnown[known[i]] = 1
    for (i = split(ENVIRON["wanted"], list, " "); i > 0; i--) isWanted[list[i]] = 1
}

$1 == "guessed" { if (!guesses[$3]++) guessedIn[$3] = $2; next }
$1 == "hidden" && parentOf($2) != "" { leftovers[nameOf($2) ~ /^\._/ ? "._*" : nameOf($2)]; next }
$1 == "hidden" { if (!seen[$2]++) print "ignored", $2 ": a hidden file, or a system's own"; next }
$1 == "outside" { print "ignored", $2 ": " $3; next }
!($2 in kindOf) {
    paths[++pathCount] = $2
    kindOf[$2] = $1
    reasonOf[$2] = $3
    children[parentOf($2)] = children[parentOf($2)] "\t" $2
    if ($1 == "source" && $2 ~ /\.[ch]$/) noteCode(parentOf($2))
}

function noteCode(folder,    above) {
    for (above = folder; above != ""; above = parentOf(above)) holdsCode[above] = 1
    sub(/\/(ae|redis|redis\/[a-z]+)$/, "", folder)
    hasOwnCode[folder] = 1
}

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
    if (idOfName(folder) || isArchive(folder) || (folder "/TASK.md") in kindOf || (folder "/Makefile") in kindOf)
        above = ""
    return roots[folder] = above != "" ? above : folder in hasOwnCode ? folder : ""
}

# The part of a whole book that a path lies in, if that is no place for an answer.
function bookPartOf(path,    above) {
    for (; (above = parentOf(path)) != ""; path = above) {
        if (path ~ /\/work\/mine$/) return path
        if (isBook(above) && nameOf(path) ~ /^(0[1-6]-[a-z-]+|docs|scripts|build|run|Makefile|README.md|LICENSE)$/)
            return above
    }
    return ""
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
    if (!(root in filesOf)) {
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

function sortFiles(    i, path, entry) {
    for (i = 1; i <= pathCount; i++) {
        path = paths[i]
        if ((entry = entryOf(path)) == "" || kindOf[path] == "folder") continue
        if ((bookOf[path] = bookPartOf(path)) != "") continue
        if (kindOf[path] == "source") addFile(path, entry)
        if (kindOf[path] != "refused") continue
        print "trouble", studentOf[entry], idOfPath(path), "cannot take " path ": " reasonOf[path]
        handedIn[idOfPath(path)]
    }
    for (i = 1; i <= copyCount; i++) handedIn[claimedId[copies[i]] ? claimedId[copies[i]] : namedId[copies[i]]]
}

function chooseExercises(    i) {
    for (i = 1; i <= knownCount; i++) {
        if (ENVIRON["wanted"] == "" && known[i] in handedIn) isWanted[known[i]] = 1
        if (!(known[i] in isWanted)) continue
        print "exercise", known[i]
        onlyId = wantedCount++ ? "" : known[i]
    }
}

function offer(root, id, remark) {
    if (!(id in isWanted)) return
    offers[++offerCount] = root "\t" id "\t" remark
    offered[ownerOf[root], id]++
}

function offerCopy(root,    named, claimed) {
    named = namedId[root]
    claimed = claimedId[root]
    excuse[root] = "exercise " (claimed ? claimed : named) " is not being graded"
    if (claimed) offer(root, claimed, named && named != claimed ? "found in " root ", by its TASK.md" : "")
    if (named && named != claimed) offer(root, named, claimed ? "found in " root : "")
    if (named || claimed) return
    excuse[root] = "nothing says which exercise it is"
    if (onlyId) offer(root, onlyId, ENVIRON["wanted"] ? "" : "nothing says which exercise " root " is")
    else print "trouble", ownerOf[root], "", "nothing says which exercise " root " is"
}

function addJob(number, root, id, remark,    student, file) {
    student = ownerOf[root]
    if (offered[student, id] > MOST_COPIES) {
        excuse[root] = "one of too many copies"
        if (!seen[student, id]++)
            print "trouble", student, id, "there are " offered[student, id] " copies, such as " root \
                ". If they are several students', name their folder in FROM"
        return
    }
    isGraded[root] = 1
    file = ENVIRON["scratch"] "/jobs/" number ".txt"
    printf "%s\t%s\t%s\n%s", student, id, root, filesOf[root] >file
    close(file)
    print "copy", number, student, id, root, remark
}

function ignore(path, reason,    entry) {
    if (path in isIgnored) return
    isIgnored[path] = 1
    print "ignored", path ": " reason
}

function noteUnused(path, student,    root) {
    root = path in copyOf ? copyOf[path] : ""
    if (root in isGraded) return
    if (kindOf[path] == "refused") return ignore(path, reasonOf[path])
    if (root != "") return ignore(root, excuse[root])
    if (bookOf[path] != "") return ignore(bookOf[path], isBook(bookOf[path]) ? "the book's own files" : "the build path's copy")
    if (student == "") return ignore(path, "it is in no student's folder")
    if (match(path, /(\/server|\/build\/.*|\.dSYM\/.*|\.[aod])$/)) leftovers["what make had built"]
    else ignore(path, "it is not a C source")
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
            print "has", studentOf[entry], path (isBook(path) ? ", which is the book" : "")
    }
    for (name in leftovers) text = text (text ? ", " : "") name
    if (text) print "ignored", "wherever they were: " text
}

END {
    findStudents("", 1, isArchive(ENVIRON["from"]))
    for (i = 1; i <= studentCount; i++) print "student", students[i]
    sortFiles()
    chooseExercises()
    for (i = 1; i <= copyCount; i++) offerCopy(copies[i])
    for (i = 1; i <= offerCount; i++) {
        split(offers[i], list, "\t")
        addJob(i, list[1], list[2], list[3])
    }
    listIgnored()
    for (encoding in guesses)
        print "remark", "Names that are not UTF-8, as in " guessedIn[encoding] ", were read as " encoding \
            ". NAMES=CP932, say, chooses."
}
