# Reads gather's list, sorted, and says what is to be graded. The other files here are its parts.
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
    notePrefix($2)
    children[parentOf($2)] = children[parentOf($2)] "\t" $2
    if ($1 == "source" && $2 ~ /\.[chCH]$/) noteCode(parentOf($2))
}

function noteCode(folder,    above) {
    for (above = folder; above != ""; above = parentOf(above)) holdsCode[above] = 1
    sub(/\/(ae|redis|redis\/[a-z]+)$/, "", folder)
    hasOwnCode[folder] = 1
}

function sortFiles(    i, path, entry, root) {
    for (i = 1; i <= pathCount; i++) {
        path = paths[i]
        if ((entry = entryOf(path)) == "" || kindOf[path] == "folder") continue
        if ((bookOf[path] = bookPartOf(path)) != "") continue
        if (kindOf[path] == "source") addFile(path, entry)
        if (kindOf[path] != "refused") continue
        print "trouble", studentOf[entry], idOfPath(path), "cannot take " path ": " reasonOf[path]
        handedIn[idOfPath(path)]
    }
    for (root in filesOf) handedIn[claimedId[root] ? claimedId[root] : namedId[root]]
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
    if (holderOf[root] != "" && !seen[ownerOf[root], id, holderOf[root]]++) holders[ownerOf[root], id]++
}

function offerCopy(root,    named, claimed, doubt) {
    named = namedId[root]
    claimed = claimedId[root]
    isExercise[root] = claimed ? claimed " by its TASK.md" : named
    excuse[root] = "it is exercise " isExercise[root] ", which is not being graded"
    if (named && claimed && named != claimed) {
        offer(root, claimed, "found in " root ", by its TASK.md")
        offer(root, named, "found in " root)
    } else if (named || claimed) {
        offer(root, named ? named : claimed, holderOf[root] == "" ? "" : "found in " root)
    } else {
        excuse[root] = "nothing says which exercise it is"
        doubt = "nothing says which exercise " root " is"
        if (onlyId) offer(root, onlyId, ENVIRON["wanted"] ? "" : doubt)
        else print "trouble", ownerOf[root], "", doubt
    }
}

function addJob(number, root, id, remark,    student, file) {
    student = ownerOf[root]
    if (offered[student, id] > MOST_COPIES || holders[student, id] > 1) {
        excuse[root] = "one of several copies, which may be several students'"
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
        print "remark", "Names that are not UTF-8, as in " guessedIn[encoding] ", were read as " \
            encoding ". If that is wrong, name the encoding: NAMES=CP932"
}
