#!/bin/sh
# Usage: commands.sh start [PLACE] | next | compare | catch-up | steps | step NUMBER
# What a reader types on the build path. With $SERVER, only what shows from outside is judged.
. scripts/reader/steps/shared.sh
. scripts/reader/steps/copy.sh
. scripts/reader/steps/upgrade.sh
makeScratch
server=${SERVER:-}

# A check with a slash in its name tests the loop from inside, or a flag of the book's own.
showsFromOutside() {
    for check in $ownChecks; do case $check in */*) ;; *) return 0 ;; esac done
    return 1
}

# Sets the fields of the step to do, or of the last. Fails if all are done.
findCurrent() {
    readProgress
    upgradeCopy || exit 2
    findStep $((current > stepCount ? stepCount : current))
    [ "$current" -le "$stepCount" ]
}

isStranded() {
    [ -z "$server" ] && lacksEpollFor "$number"
}

explainJoining() {
    echo "Steps $(numberWhere 4 3) to $(($(joiningStep) - 1)) need epoll, which only Linux has." \
        "Read them, and join at step $(joiningStep)"
}

showCurrent() {
    if ! findCurrent; then
        echo "All $stepCount steps are done. You have built an event loop, and Redis on it."
    elif isStranded; then
        echo "$(explainJoining) with: make catch-up"
    else
        echo "Step $number of $stepCount: $title ($page)"
        awk -v number="$number" -v goalOnly="${server:+1}" -v otherLanguage="${server:+1}" -f $tools/show.awk \
            -v colour="$(if [ -t 3 ] && [ -z "${NO_COLOR:-}" ]; then echo 1; fi)" "$page"
        if [ -z "$server" ]; then
            giveFiles
            echo "Write it in $copy. Then: make next"
        else
            showsFromOutside || echo "No check sees this goal from outside, so it is yours to check."
            echo "Then: make next SERVER='$server'"
        fi
    fi
    warnOfRuntimes
} 3>&1

warnOfRuntimes() {
    [ -z "$server" ] || tellOnce runtimes \
        "A runtime with a loop of its own, such as Go's or Node's, passes the checks without teaching" \
        "you anything. Use Python's selectors, or raw epoll through Go's syscall or Rust's libc."
}

start() {
    first=$(numberWhere 4 "$(echo "${1:-1}" | sed 's/^0//; s/-.*//; s/\.1$//')")
    [ -n "$first" ] || die "There is no chapter '$1'. You can start at $(printf '%s\n' "$index" |
        awk -F '|' '!seen[$4]++ { printf "%s%s", (NR > 1 ? ", " : ""), $4 }')."
    if [ $# -gt 0 ] && { [ -e "$passedFile" ] || [ -n "$(ls "$copy" 2>/dev/null)" ]; }; then
        die "$copy is there already, and is left as it is. To start at chapter $1, move it away."
    fi
    if [ -z "$server" ] && lacksEpollFor "$first"; then
        [ "$first" != "$(numberWhere 4 3)" ] || die "$(explainJoining) with: make start 4"
        printf '%s, where your copy now stands.\n\n' "$(explainJoining)"
        first=$(joiningStep)
    fi
    prepareCopy
    if [ ! -e "$passedFile" ]; then
        writeCode $((first - 1)) "$scratch/book" || exit 2
        [ -n "$server" ] || takeCode "$scratch/book"
        [ -n "$server" ] || touch "$copy/server.c"
        markEdition
        markPassed $((first - 1))
    fi
    showCurrent
}

next() {
    findCurrent || { showCurrent; return; }
    ! isStranded || die "$(explainJoining) with: make catch-up"
    [ -n "$server" ] || giveFiles
    warnOfRuntimes
    echo "Judging step $number: $title"
    TMPDIR=$scratch build/supervise "${TIME_LIMIT:-300}" sh $tools/judge.sh "$number" "$copy"
    case $? in
    0) ;;
    124) die "" "Step $number has not passed: it was stopped after ${TIME_LIMIT:-300} s." ;;
    125) die "" "Step $number has not passed: it printed without end." ;;
    *)
        [ -z "$server" ] || die "" "Step $number has not passed. To see it again: make start SERVER='$server'"
        die "" "Step $number has not passed. \`make start\` shows it again, \`make compare\` shows how the book's" \
            "code differs from yours, and \`make catch-up\` takes the book's."
        ;;
    esac
    markPassed "$number"
    [ -z "$server" ] || showsFromOutside || echo "Only earlier checks were run. This goal is yours to check."
    printf 'Step %s passed.\n\n' "$number"
    showCurrent
}

compare() {
    findCurrent
    writeCode "$number" "$scratch/book" || exit 2
    mkdir "$scratch/yours" && copySources "$copy" "$scratch/yours"
    if diff -r "$scratch/yours" "$scratch/book" >/dev/null; then
        echo "Your code is the book's after step $number, byte for byte."
        return
    fi
    echo "From your code (-) to the book's after step $number (+). They need not agree."
    top=$PWD
    (cd "$scratch" && sh "$top/scripts/reader/diff.sh" yours book)
}

catchUp() {
    findCurrent
    wasAt=$number
    ! isStranded || findStep $(($(joiningStep) - 1))
    writeCode "$number" "$scratch/book" || exit 2
    keepAside "$wasAt"
    takeCode "$scratch/book"
    echo "step $name" >>"$givenFile"
    markEdition
    echo "Your code is kept in $kept. $copy is now the book's after step $number."
    if [ "$number" = "$wasAt" ]; then
        echo "Go on with: make next"
    else
        markPassed "$number" && echo && showCurrent
    fi
}

listSteps() {
    current=0
    [ ! -f "$passedFile" ] || readProgress
    printf '%s\n' "$index" | awk -F '|' -v current="$current" '{
        state = $1 < current ? "done" : $1 == current ? "next" : ""
        printf "%-4s %-5s ch. %-4s %-52s %s\n", $1, state, $4, $9, $2 }'
}

buildStep() {
    [ $# -eq 1 ] || die "Name one step, as in 'make step 37'. 'make steps' lists them."
    wanted=$(numberWhere 1 "$1")$(numberWhere 2 "$1")
    [ -n "$wanted" ] || die "There is no step '$1'. They run from 1 to $stepCount: see 'make steps'."
    ! lacksEpollFor "$wanted" || [ "$wanted" = "$(numberWhere 6 portable)" ] || die "$(explainJoining)."
    findStep "$wanted"
    folder=build/steps/$number
    rm -rf "$folder"
    writeCode "$number" "$folder" && "${MAKE:-make}" -s -j4 -C "$folder" || exit 2
    rm -f run
    ln -s "$folder/server" run 2>/dev/null || cp "$folder/server" run
    echo "./run is now step $number, $title. Its code is in $folder, written afresh each time"
}

command=$1
shift
case $command in
start) start "$@" ;;
next) next ;;
compare) compare ;;
catch-up) catchUp ;;
steps) listSteps ;;
step) buildStep "$@" ;;
esac
