#!/bin/sh
# Usage: judge.sh NUMBER FOLDER ['CHECK...']
# Builds FOLDER and holds it to a step, or runs all the checks that are named, whichever fail.
# With $SERVER, it judges that command.
# shellcheck disable=SC2086,SC2119 # lists of checks and flags are split on purpose
. scripts/reader/steps/shared.sh
findStep "$1"
folder=$2 server=${SERVER:-} top=$PWD
failFast=--fail-fast
[ $# -lt 3 ] || ownChecks=$3 earlierChecks='' ends='' failFast=''
makeScratch

# These wait or make a crowd, so they are run again only at the end of a page.
slowChecks=" $(sed 's/#.*//' $tools/slow.txt | tr '\n' ' ')"

remindOfGifts() {
    [ -n "$server" ] || for file in $(sourcesIn "$folder"); do
        [ ! -f "$folder/$file.new" ] || echo "      Your $file may need something from $file.new."
    done
}

showBuildErrors() {
    sed '/^make.*\*\*\*.*Error/d; /^make.*\*\*\*.*Waiting/d; s/^/      /' "$scratch/build" | head -n 30
}

nameMissingFiles() {
    writeCode "$number" "$scratch/book"
    missing=$(for file in $(sourcesIn "$scratch/book"); do
        [ -s "$folder/$file" ] || printf ' %s' "$file"
    done)
    [ -z "$missing" ] || printf '      %s\n' "Missing or empty, though the book's code has them by now:$missing" \
        "To copy one back, \`make step $number\` writes that code to build/steps/$number."
}

explainBuildFailure() {
    echo "FAIL  $folder does not build"
    showBuildErrors
    nameMissingFiles
    remindOfGifts
    [ "$number" -gt 1 ] || echo "      In another language? Name your program: make next SERVER=./mine"
}

build() {
    if ! "${MAKE:-make}" -s -j4 -C "$folder" server ${STEP_CFLAGS:+"CFLAGS=$STEP_CFLAGS"} \
        >"$scratch/build" 2>&1; then
        explainBuildFailure
        return 1
    fi
    # A step often writes a function that the next one calls. Other warnings are worth a look.
    if grep 'warning' "$scratch/build" | grep -qv 'Wunused\|generated'; then cat "$scratch/build"; fi
}

buildWithoutEpoll() {
    mkdir -p "$scratch/portable/include/sys" && copySources "$folder" "$scratch/portable"
    echo '#error "this system has no epoll"' >"$scratch/portable/include/sys/epoll.h"
    if "${MAKE:-make}" -s -j4 -C "$scratch/portable" server BACKEND=poll CFLAGS=-O0 CPPFLAGS=-Iinclude \
        >"$scratch/build" 2>&1; then
        echo "ok    no-epoll             it builds with BACKEND=poll, where there is no epoll"
    else
        echo "FAIL  no-epoll             it builds with BACKEND=poll, where there is no epoll"
        showBuildErrors
        echo "      Only ae/backend_epoll.c may know of epoll. The server calls the loop."
        return 1
    fi
}

chooseChecks() {
    echo $ownChecks
    for check in $earlierChecks; do
        case $ends$slowChecks in " "*" $check "*) ;; *) echo "$check" ;; esac
    done
    [ -z "$ends" ] || build/checker --list "$(if [ "$ends" = page ]; then echo $((chapter - 1)); else
        echo "$chapter"; fi)" | awk '$3 == "on" { print $1 }'
}

# Sorts the checks into the checker's, with commas between, and the loop's tests.
sortChecks() {
    outside='' inside='' mustBePortable=''
    for check in $(chooseChecks); do
        case $server:$check in
        ?*:*/*) ;;
        :copy/no-epoll) mustBePortable=yes ;;
        :copy/*) outside="$outside,${check#copy/}" ;;
        :*/*) inside="$inside $check" ;;
        *) case $outside, in *",$check,"*) ;; *) outside="$outside,$check" ;; esac ;;
        esac
    done
}

# The loop's tests of this chapter: all of them at the end of a page, on each backend.
runLoopTests() {
    [ -n "$inside" ] || return 0
    if [ ! -f "$folder/ae/ae.c" ]; then
        echo "FAIL  there is no $folder/ae/ae.c, and this step tests the loop through ae.h"
        echo "      A design with no ae/ can be judged from outside: make next SERVER=$folder/server"
        return 1
    fi
    [ -z "$ends" ] || inside=''
    "${MAKE:-make}" -s -j4 "step-tests-$stage" || return
    TEST_OBJECTS=$(find "build/step-tests/$stage" -name '*.o' | sort) ONE_BACKEND=1 \
        sh scripts/reader/loop-tests/run.sh "$stage" "$folder/ae" $inside
}

# shellcheck disable=SC2120 # it sets its own arguments
runChecker() (
    [ -n "$outside" ] || exit 0
    [ -z "$server" ] || cd "${CALLED_FROM:-.}" || exit
    eval "set -- ${server:-\"\$folder/server\"}"
    # In many languages, the usual crowd is more threads than a program can bear.
    "$top/build/checker" $failFast --demand --only "${outside#,}" ${server:+--clients 1500} \
        ${CHECK_FLAGS:-} ${usesSelect:+--select} "$chapter" "$@"
)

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
        isShown && !/^[0-9]+ passed, |^Stopped here/ { print }
        END {
            if (!failed && others["ok"]) print "ok    and " others["ok"] " more checks" \
                (skipped ? "; these cannot be judged here:" skipped : "")
        }' "$scratch/report"
}

explainFailure() {
    failed=$(awk '$1 == "FAIL" { print $2; exit }' "$scratch/report")
    [ -n "$server" ] || printf '%s\n' "$index" | awk -F '|' -v number="$number" -v page="$page" '
        $1 < number && $3 == page && $7 == "" { list = list ", " $1 }
        END { if (list) print "      The fault may also be in a step that had no check: " substr(list, 3) "." }'
    case " $ownChecks " in *[\ /]"$failed "*) return ;; esac
    printf '%s\n' "$index" | failed=$failed awk -F '|' -v number="$number" '
        $1 < number && (" " $7 " ") ~ ("[ /]" ENVIRON["failed"] " ") { since = $1 ", " $9 }
        END { if (since) print "      This check belongs to an earlier step: " since "." }'
}

[ -n "$server" ] || build || exit 1
usesSelect=$([ "${BACKEND:-}" != select ] || [ "$chapter" -lt 4 ] || echo yes)
sortChecks
if [ -z "$failFast" ]; then
    status=0
    [ -z "$mustBePortable" ] || buildWithoutEpoll || status=1
    runLoopTests 2>&1 || status=1
    runChecker 2>&1 || status=1
    exit "$status"
fi
[ -n "$ownChecks$server" ] || echo "ok    it builds. This step has no check of its own"
{ { [ -z "$mustBePortable" ] || buildWithoutEpoll; } && runLoopTests && runChecker; } >"$scratch/report" 2>&1
status=$?
if grep -q '^FAIL ' "$scratch/report" || [ "$status" -eq 0 ]; then summarise; else cat "$scratch/report"; fi
[ "$status" -eq 0 ] || { explainFailure; remindOfGifts; }
exit "$status"
