# shellcheck shell=sh disable=SC2034 # the scripts that source this use the variables
# Finding an exercise and making its copies.
. scripts/common/shell.sh
top=$PWD kit=scripts/exercises
work=${WORK:-work}

# needNumber NAME VALUE
needNumber() {
    case $2 in '' | 0* | *[!0-9]*) die "$1 is a number from 1 up, not '$2'." ;; esac
}

# Reads a build's output, and prints the first error of the compiler, the linker or make. Warnings
# can hold the same words, and so can the source lines that they quote, which are indented.
firstError() {
    LC_ALL=C grep -v -E '^ |: (warning|note): ' | LC_ALL=C grep -E \
        'error: |[Uu]ndefined (reference|symbol)|multiple definition|duplicate symbol|\*\*\*' | head -n 1
}

needSolutions() {
    ls 0*/exercises/*/solution.md >/dev/null 2>&1 || die "This copy of the book comes without solutions."
}

allIds() {
    printf '%s\n' 0*/exercises/*/task.md | sed -n 's|^0\(.\)-[^/]*/exercises/\([0-9]*\)-.*|\1.\2|p' |
        sort -t . -k 1,1n -k 2,2n
}

# selectIds [WORD...]: the exercises that words such as 3.2 or 3 name, or all of them.
selectIds() {
    [ $# -gt 0 ] || allIds
    for word; do
        allIds | awk -F . -v word="$word" '$0 == word "" || $1 == word "" { print; found = 1 }
                                           END { exit !found }' || noSuchExercise "$word"
    done
}

noSuchExercise() {
    die "There is no exercise '$1'. The exercises are $(allIds | paste -s -d ' ' -)"
}

# findExercise 3.2: sets $id, $folder and $stage, and from the task's heading $title, $kind and $time.
findExercise() {
    id=$1
    allIds | awk -v id="$id" '$0 == id "" { found = 1 } END { exit !found }' || noSuchExercise "$id"
    set -- "0${id%.*}"-*/exercises/"${id#*.}"-*/task.md
    [ $# -eq 1 ] || die "Two folders claim to be exercise $id: $*"
    folder=${1%/*} stage=${1%%/*}
    { read -r _ _ title && read -r _ && IFS=, read -r kind time; } <"$1"
    time=${time# } time=${time%.}
}

# taskId FILE: the exercise whose task that is, however an editor has saved it.
taskId() {
    LC_ALL=C sed -n '1s/^[^#]*# \([1-6]\.[0-9][0-9]*\) .*/\1/p' "$1" 2>/dev/null
}

# noteOf LABEL: the text of check.sh's line "# LABEL: text".
noteOf() {
    sed -n "s|^# $1: ||p" "$top/$folder/check.sh"
}

ownChecks() {
    noteOf 'The starter fails' | paste -s -d ' ' -
}

# tally pending|score FOLDER: what score.awk makes of the results there.
tally() {
    awk -v own="$(ownChecks)" -v collapse="$2/collapse" -v show="$1" -f "$top/$kit/score.awk" "$2/results"
}

# directionFor CHECK: what a hunt says of that failure, or of any in its group.
directionFor() {
    noteOf "Direction for $1" | grep . || noteOf "Direction for ${1%%/*}"
}

isForMarks() {
    grep -q -x '# For marks\.' "$folder/check.sh"
}

# Prints why this system cannot do the exercise, and fails if it can.
whyNotHere() {
    ! onLinux || return 1
    if [ "$stage" = 03-epoll ]; then
        echo "Exercise $id needs Linux: it uses epoll."
    else
        noteOf 'Needs Linux' | sed "s/^/Exercise $id needs Linux: /" | grep .
    fi
}

# The code alone: the chapter, the tests and the exercises would give answers away.
copyStage() {
    mkdir "$1" && cp "$stage"/Makefile "$stage"/*.[ch] "$1" || exit 2
    for part in ae redis; do
        [ ! -d "$stage/$part" ] || cp -R "$stage/$part" "$1" || exit 2
    done
}

applyEdits() {
    into=$2 awk -f scripts/common/hunk.awk -f "$kit/edit.awk" "$1" || exit 2
}

# A hand-out has the changed files in starter/, in place of the edits that spell out the change.
makeStarter() {
    copyStage "$1"
    [ ! -f "$folder/starter.edits" ] || applyEdits "$folder/starter.edits" "$1"
    [ ! -d "$folder/starter" ] || cp -R "$folder/starter/." "$1" || exit 2
}

# Where the task is to put back what the starter took out, the stage is the solution.
makeSolution() {
    if [ -f "$folder/solution.edits" ]; then
        makeStarter "$1"
        applyEdits "$folder/solution.edits" "$1"
    else
        copyStage "$1"
    fi
}

# makeVariant EDITS FOLDER: another answer, right or wrong.
makeVariant() {
    if grep -q -x '# Against the solution\.' "$1"; then makeSolution "$2"; else makeStarter "$2"; fi
    applyEdits "$1" "$2"
}
