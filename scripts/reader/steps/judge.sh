#!/bin/sh
# Usage: judge.sh NUMBER FOLDER ['CHECK...']
# Builds FOLDER and holds it to a step, or runs all the checks that are named, whichever fail.
# With $SERVER, it judges that command.
# shellcheck disable=SC2046,SC2086 # lists are split on purpose
# shellcheck disable=SC2317,SC2031 # functions are called by name, and $CC is meant to stay plain
. scripts/reader/steps/shared.sh
findStep "$1"
folder=$2 server=${SERVER:-} top=$PWD
failFast=--fail-fast
[ $# -lt 3 ] || ownChecks=$3 earlierChecks='' ends='' failFast=''
makeScratch
. scripts/reader/steps/build.sh

# These wait or make a crowd, so they are run again only at the end of a page.
slowChecks=" $(sed 's/#.*//' $tools/slow.txt | tr '\n' ' ')"
# Those of the steps that upgrade.sh has excused.
excused=" $([ -z "$server" ] || printf '%s\n' "$index" |
    awk -F '|' -v last="$(cat "$folder/.book/excused" 2>/dev/null)" '$1 <= last + 0 { printf "%s ", $7 }')"

chooseChecks() {
    echo $ownChecks
    for check in $earlierChecks; do
        case $excused in *" $check "*) continue ;; esac
        case $ends$slowChecks in " "*" $check "*) ;; *) echo "$check" ;; esac
    done
    [ -z "$ends" ] || build/checker --list "$(if [ "$ends" = page ]; then echo $((chapter - 1)); else
        echo "$chapter"; fi)" | awk '$3 == "on" { print $1 }'
}

# Sorts the checks into the checker's and the loop's tests. At the end of a page, all of the latter run.
sortChecks() {
    outside='' inside='' mustBePortable=''
    for check in $(chooseChecks); do
        case $server:$check in
        ?*:*/*) ;;
        :copy/no-epoll) mustBePortable=yes ;;
        :copy/*) outside="$outside ${check#copy/}" ;;
        :*/*) inside="$inside $check" ;;
        *) case "$outside " in *" $check "*) ;; *) outside="$outside $check" ;; esac ;;
        esac
    done
}

# runLoopTests BUILD TEST...
runLoopTests() {
    if [ ! -f "$folder/ae/ae.c" ]; then
        echo "FAIL  there is no $folder/ae/ae.c, and this step tests the loop through ae.h"
        echo "      A design with no ae/ can be judged from outside: make next SERVER=$folder/server"
        return 1
    fi
    compiler=$(if [ "$1" = "$sanitized" ]; then echo "$sanitizingCc"; else echo "${CC:-cc}"; fi)
    mkdir -p "$1" && kept=$1/.loop-tests && shift
    "${MAKE:-make}" -s -j4 "step-tests-$stage" || return
    objects=$(find "build/step-tests/$stage" -name '*.o' | sort)
    # Most steps leave ae/ alone. Tests that have passed are not run again until something changes.
    inputs=$({ echo "$compiler" "$@" "${BACKEND:-}" "${SANITIZE:-}" "${CFLAGS:-}" "${CPPFLAGS:-}" &&
        grep ' \./ae/' "$scratch/saved" && cksum $objects; } | cksum)
    [ "$(head -n 1 "$kept" 2>/dev/null)" != "$inputs" ] || { sed 1d "$kept" && return; }
    echo "$inputs" >"$kept.new"
    TEST_OBJECTS=$objects ONE_BACKEND=1 CC=$compiler \
        sh scripts/reader/loop-tests/run.sh "$stage" "$folder/ae" "$@" >>"$kept.new" 2>&1
    set -- $?
    sed 1d "$kept.new"
    [ "$1" -eq 0 ] && mv "$kept.new" "$kept"
}

# runChecker BUILD CHECK...
runChecker() (
    program=$1/server && shift
    checks=$(echo "$@" | tr ' ' ,)
    [ -z "$server" ] || cd "${CALLED_FROM:-.}" || exit
    if [ -n "$server" ]; then eval "set -- $server"; else set -- "$program"; fi
    # In many languages, the usual crowd is more threads than a program can bear.
    "$top/build/checker" $failFast --demand --only "$checks" ${server:+--clients 1500} \
        ${CHECK_FLAGS:-} ${usesSelect:+--select} "$chapter" "$@"
)

checkInside() {
    insideStatus=0
    [ -z "$mustBePortable" ] || buildWithoutEpoll || insideStatus=1
    [ -z "$inside" ] || runLoopTests "$judged" $([ -n "$ends" ] || echo $inside) || insideStatus=1
    return $insideStatus
} >"$scratch/inside" 2>&1

checkOutside() {
    [ -z "$outside" ] || runChecker "$judged" $outside
} >"$scratch/outside" 2>&1

# checkAgainPlain REPORT RUNNER: a sanitizer makes a check that weighs memory skip, or do less.
checkAgainPlain() {
    [ "$judged" = "$sanitized" ] || return 0
    again=$(awk '/^(ok|skip|FAIL) / { name = $1 == "FAIL" ? "" : $2 }
                 name && (/^skip / || /^ .*sanitizer/) { printf " %s", name; name = "" }' "$1")
    [ -n "$again" ] || return 0
    awaitPlain
    again="$again " awk '/^[^ ]/ { isKept = !index(ENVIRON["again"], " " $2 " ") } isKept' "$1" >"$1.kept"
    mv "$1.kept" "$1"
    "$2" "$plain" $again >>"$1" 2>&1
}

mustStop() {
    [ "$status" -ne 0 ] && [ -n "$failFast" ]
}

# The tests of the loop need no server, so they run while it is built. The kind of the step's own
# checks is awaited first. After a failure there, build/supervise ends the rest.
runChecks() {
    checkInside &
    first=checkOutside second="wait $!" reports='outside inside' status=0
    case " $inside ${mustBePortable:+copy/no-epoll} " in
    *" ${ownChecks%% *} "*) first=$second second=checkOutside reports='inside outside' ;;
    esac
    [ -n "$server" ] || build
    $first || status=1
    if mustStop; then reports=${reports% *} && return; fi
    $second || status=1
    ! mustStop || return 0
    checkAgainPlain "$scratch/inside" runLoopTests || status=1
    checkAgainPlain "$scratch/outside" runChecker || status=1
}

# This step's own checks are shown one by one, the others as a count, and the first failure whole.
summarise() {
    own=" $(echo $ownChecks | sed 's|copy/||g') " awk '
        /^(ok|skip|FAIL) / {
            if (failed) exit
            isShown = index(ENVIRON["own"], " " $2 " ") || $1 == "FAIL"
            if (!isShown) others[$1]++
            if (!isShown && $1 == "skip") skipped = skipped " " $2
            if ($1 == "FAIL") failed = $2
        }
        # In a report from the sanitizer, the map of memory and the frames in libraries do not help.
        /^[ |]*Shadow bytes around/ { isInMap = 1 }
        /^ *Likely cause:/ { isInMap = 0 }
        isInMap { next }
        /^[ |]*#[0-9]+ 0x/ { if (/\)$| \.\.\//) next; sub(/0x[0-9a-f]+ /, "") }
        isShown && !/^[0-9]+ passed, |^Stopped here/ { print }
        END {
            if (!failed && others["ok"]) print "ok    and " others["ok"] " more checks" \
                (skipped ? "; these cannot be judged here:" skipped : "")
        }' "$scratch/report"
}

looksLikeAHang() {
    grep -qE 'The server: +(is busy|sleeps|has not)|Main thread:|(nothing in|no more for) [0-9]' "$scratch/report"
}

explainFailure() {
    ! looksLikeAHang || suggestViewer "$folder" | sed 's/^/      /'
    [ -n "$server" ] || remindOfGifts -newer .book/passed
    failed=$(awk '$1 == "FAIL" { print $2; exit }' "$scratch/report")
    [ -n "$server" ] || printf '%s\n' "$index" | awk -F '|' -v number="$number" -v page="$page" '
        $1 < number && $3 == page && $7 == "" { list = list ", " $1 }
        END { if (list) print "      The fault may also be in a step that had no check: " substr(list, 3) "." }'
    case " $ownChecks " in *[\ /]"$failed "*) return ;; esac
    printf '%s\n' "$index" | failed=$failed awk -F '|' -v number="$number" '
        $1 < number && (" " $7 " ") ~ ("[ /]" ENVIRON["failed"] " ") { since = $1 ", " $9 }
        END { if (since) print "      This check belongs to an earlier step: " since "." }'
}

judged=''
[ -n "$server" ] || chooseBuild
usesSelect=$([ "${BACKEND:-}" != select ] || [ "$chapter" -lt 4 ] || echo yes)
sortChecks
runChecks
(cd "$scratch" && cat $reports) | sed -E 's#/\.([^/]*)-(sanitized|plain)/#/\1/#g' >"$scratch/report"
[ "$status" -ne 0 ] || awaitPlain
if [ -z "$failFast" ]; then
    cat "$scratch/report"
else
    [ -n "$ownChecks$server" ] || echo "ok    it builds. This step has no check of its own"
    if grep -q '^FAIL ' "$scratch/report" || [ "$status" -eq 0 ]; then summarise; else cat "$scratch/report"; fi
    [ "$status" -eq 0 ] || explainFailure
fi
awaitPlain
exit "$status"
