#!/bin/sh
# Usage: commands.sh start [PLACE] | next | watch | back [NUMBER] | show | compare | catch-up |
#     steps | step NUMBER
# What a reader types on the build path. With $SERVER, only what shows from outside is judged.
. scripts/reader/steps/shared.sh
. scripts/reader/steps/copy.sh
. scripts/reader/steps/upgrade.sh
. scripts/reader/steps/changes.sh
. scripts/reader/steps/compare.sh
makeScratch
server=${SERVER:-}
serverSetting=$([ -z "$server" ] || echo " SERVER='$server'")
case ${SHOW:-all} in goal | all) ;; *) die "SHOW is goal or all, not '$SHOW'." ;; esac
colour=$(if [ -t 1 ] && [ -z "${NO_COLOR:-}" ]; then echo 1; fi)

# A check with a slash in its name tests the loop from inside, or a flag of the book's own.
showsFromOutside() {
    for check in $ownChecks; do case $check in */*) ;; *) return 0 ;; esac done
    return 1
}

# Sets the fields of the step to do, or of the last. Fails if all are done.
findCurrent() {
    readProgress
    prepareCopy
    [ -z "${SHOW:-}" ] || echo "$SHOW" >"$copy/.book/show"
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

# printStep goal | change | all
printStep() {
    awk -v number="$number" -v part="$1" -v otherLanguage="${server:+1}" -v colour="$colour" \
        -f $tools/show.awk "$page"
}

# The code that passed a step before may have outgrown its files.
giveFilesIfDue() {
    [ -n "$server" ] || isRevisiting || giveFiles
}

showCurrent() {
    if ! findCurrent; then
        echo "All $stepCount steps are done. You have built an event loop, and Redis on it."
        return
    fi
    ! isStranded || { echo "$(explainJoining) with: make catch-up" && return; }
    echo "Step $number of $stepCount: $title ($page)"
    if [ -n "$server" ]; then
        printStep goal
        showsFromOutside || echo "No check sees this goal from outside, so it is yours to check."
        warnOfRuntimes
    elif grep -qsx goal "$copy/.book/show"; then
        printStep goal
        echo "\`make show\` prints the book's change, and an experiment."
    else
        printStep all
        tellOnce show "To see only the goals from now on, and not the book's code: make start SHOW=goal"
    fi
    giveFilesIfDue
    ! isRevisiting || echo "You have passed this step before. To return: make back $(($(furthestPassed) + 1))$serverSetting"
    [ -n "$server" ] || printf 'Write it in %s. ' "$copy"
    echo "Then: make next$serverSetting"
}

warnOfRuntimes() {
    [ -z "$server" ] || tellOnce runtimes \
        "A runtime with a loop of its own, such as Go's or Node's, passes most checks without teaching" \
        "you anything, and stops at the few that need a loop of yours. Use Python's selectors, or raw" \
        "epoll through Go's syscall or Rust's libc."
}

start() {
    first=$(numberWhere 4 "$(echo "${1:-1}" | sed 's/^0//; s/-.*//; s/\.1$//')")
    [ -n "$first" ] || die "There is no chapter '$1'. You can start at $(printf '%s\n' "$index" |
        awk -F '|' '!seen[$4]++ { printf "%s%s", (NR > 1 ? ", " : ""), $4 }')."
    if [ $# -gt 0 ] && { [ -e "$passedFile" ] || [ -n "$(ls "$copy" 2>/dev/null)" ]; }; then
        die "$copy is there already, and is left as it is. To start at chapter $1, move it away." \
            "Type in the book's top folder:" \
            "    mv '$copy' '$(unusedName "$copy-old")' && make start $1$serverSetting${WORK:+ WORK=\"$WORK\"}"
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
        recordSources
    fi
    showCurrent
}

hasOwnCheck() {
    if [ -n "$server" ]; then showsFromOutside; else [ -n "$ownChecks" ]; fi
}

demandChange() {
    [ -n "$(readersSources)" ] ||
        echo "SERVER= names no source file, and $copy holds none, so this step passes with or without a change."
    ! isUnchanged || die "Step $number, $title, has no check of its own, and you have changed nothing for it." \
        "If your code already does what it asks, add a comment that says so to a file in $(
            dirname "$(readersSources | tail -n 1)" | sed "s|^$copy/.*|$copy|")." \
        "To see the step again: make start$serverSetting"
}

next() {
    findCurrent || { showCurrent; return; }
    ! isStranded || die "$(explainJoining) with: make catch-up"
    giveFilesIfDue
    warnOfRuntimes
    hasOwnCheck || demandChange
    echo "Judging step $number: $title"
    TMPDIR=$scratch build/supervise "${TIME_LIMIT:-300}" sh $tools/judge.sh "$number" "$copy"
    case $? in
    0) ;;
    124) die "" "Step $number has not passed: it was stopped after ${TIME_LIMIT:-300} s." \
        "$(suggestViewer "$copy")" ;;
    125) die "" "Step $number has not passed: it printed without end." ;;
    *)
        [ -z "$server" ] || die "" "Step $number has not passed. To see it again: make start$serverSetting"
        die "" "Step $number has not passed. \`make start\` shows it again, \`make compare\` shows how the book's" \
            "code differs from yours, and \`make catch-up\` takes the book's."
        ;;
    esac
    markPassed "$number"
    recordSources
    [ -z "$server" ] || showsFromOutside || echo "Only earlier checks were run. This goal is yours to check."
    printf 'Step %s passed.\n\n' "$number"
    showCurrent
}

# It also goes forward again, since later code may fail an earlier step's checks.
back() {
    findCurrent
    reached=$(($(furthestPassed) + 1)) wanted=$((current - 1))
    [ $# -eq 0 ] || wanted=$(numberWhere 1 "$1")$(numberWhere 2 "$1")
    [ "${1:-}" != "$reached" ] || wanted=$reached
    [ "$wanted" != 0 ] || die "You are at the first step."
    [ "${wanted:-999999}" -le "$reached" ] || die "Name a step from 1 to $reached, the furthest that you have reached."
    isRevisiting || cp "$passedFile" "$furthestFile" || exit 2
    markPassed $((wanted - 1))
    showCurrent
}

show() {
    findCurrent
    echo "Step $number of $stepCount: $title ($page)"
    server='' && printStep all
}

catchUp() {
    findCurrent
    wasAt=$number
    ! isStranded || findStep $(($(joiningStep) - 1))
    writeCode "$number" "$scratch/book" || exit 2
    keepAside "$wasAt"
    takeCode "$scratch/book"
    rm -f "$recordFile" "$furthestFile"
    echo "step $name" >>"$givenFile"
    markEdition
    echo "Your code is kept in $kept. $copy is now the book's after step $number."
    if [ "$number" = "$wasAt" ]; then
        echo "Go on with: make next"
    else
        markPassed "$number" && recordSources && echo && showCurrent
    fi
}

listSteps() {
    current=0
    [ ! -f "$passedFile" ] || { readProgress && prepareCopy; }
    printf '%s\n' "$index" | awk -F '|' -v current="$current" -v colour="$colour" '
        { line = sprintf("%-4s %-5s ch. %-4s %-52s %s", $1, $1 < current ? "done" : $1 == current ? "next" : "", $4, $9, $2) }
        $1 == current { here = $9; line = (colour ? "\033[7m" line "\033[m" : line) "  <== you are here" }
        { print line }
        END { if (here) print "\nYou are at step " current " of " NR ": " here }'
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
next | watch | show | compare) $command ;;
back) back "$@" ;;
catch-up) catchUp ;;
steps) listSteps ;;
step) buildStep "$@" ;;
esac
