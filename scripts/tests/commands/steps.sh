#!/bin/sh
# Tests the build path's commands as a reader types them, in a scratch copy of the book.
# shellcheck disable=SC2317,SC2016 # the tests are called by name, and some write scripts
. scripts/reader/steps/shared.sh
makeScratch
unset MAKEFLAGS MFLAGS MAKELEVEL WORK SERVER BACKEND TIME_LIMIT SHOW SANITIZE
only=${ONLY:-} && unset ONLY
book="$scratch/the book"
sh scripts/common/sources.sh | sh scripts/common/copy.sh "$book"
cd "$book" || exit
export CFLAGS=-O0 CHECK_FLAGS='--patience 20'
mine=work/mine

succeeds() {
    "${MAKE:-make}" -s "$@" >"$scratch/output" 2>&1
}

fails() {
    ! succeeds "$@"
}

printed() {
    tr -s ' \n' '  ' <"$scratch/output" | grep -E -q -- "$1"
}

numberOf() {
    numberWhere 2 "$1"
}

# standAt NAME: a copy that has passed the step before, and holds the book's code after this one.
standAt() {
    succeeds start && printf '%s\n' "$index" | awk -F '|' -v name="$1" \
        '$2 == name { print before } { before = $2 }' >$mine/.book/passed && succeeds catch-up
}

# replace TEXT NEW [FILE]: in the copy's server.c or that file, where the text must occur.
replace() {
    target=$mine/${3:-server.c}
    grep -q "$1" "$target" && sed "s|$1|$2|" "$target" >edited && mv edited "$target"
}

startsWithAnEmptyFile() {
    succeeds start && printed 'Step 1 of' && [ -f $mine/server.c ] && [ ! -s $mine/server.c ] &&
        cmp $mine/log.c 01-blocking/log.c && fails next && printed 'does not build.*empty.*server.c'
}

startNeverOverwrites() {
    succeeds start && echo mine >$mine/server.c && succeeds start && printed 'Step 1 of' &&
        fails start 2 && printed 'is there already' && [ "$(cat $mine/server.c)" = mine ] &&
        eval "$(sed -n 's/^ *\(mv .* && \)make/\1succeeds/p' "$scratch/output")" &&
        printed "Step $(numberOf thread) of" && [ "$(cat work/mine-old/server.c)" = mine ]
}

startKeepsAFolderThatTheReaderMade() {
    mkdir -p $mine && echo mine | tee $mine/server.c >$mine/log.c && fails start 2 &&
        succeeds start && [ "$(cat $mine/server.c $mine/log.c | uniq)" = mine ]
}

startsAtAChapter() {
    succeeds start 2 && cmp $mine/server.c 01-blocking/server.c && printed "Step $(numberOf thread) of" &&
        rm -r work && succeeds start 6.2 && cmp $mine/ae/ae.c 06-redis-loop/ae/ae.c
}

namesWhatItTakes() {
    fails next && printed 'Begin with: make start' && fails start 9 && printed 'start at 1, 2.*6\.5' &&
        fails step 999 && printed 'no step .999' && fails step && printed 'Name one step' && [ ! -e work ]
}

passesAndShowsTheNext() {
    standAt echo && succeeds next && printed "ok echo .*passed.*Step $(numberOf write-all) of" &&
        [ "$(cat $mine/.book/passed)" = echo ] && succeeds steps &&
        printed "$(numberOf echo) done .* $(numberOf write-all) next .* <== you are here $(numberOf sigpipe) " &&
        [ "$(grep -c '^[0-9]' "$scratch/output")" -eq "$stepCount" ]
}

failsWithWhatWasSent() {
    standAt echo && replace 'write(fd, buffer, length)' 'write(fd, "?", 1)' && fails next &&
        printed 'Sent: "hello.*Got back: "\?".*Likely cause' &&
        [ "$(cat $mine/.book/passed)" = echo-once ]
}

showsARegression() {
    standAt sigpipe && replace 'setsockopt(fd.*' '(void)on;' && fails next &&
        printed "FAIL rebind.*earlier step: $(numberOf restart), "
}

# No check that a step names has so many clients.
lastStepChecksEverything() {
    standAt accept-error && replace 'tuneSocket(fd);' 'static int count; if (++count > 99) _exit(0);' &&
        fails next && printed 'FAIL (descriptor|memory)-leak'
}

explainsACompileError() {
    standAt echo && replace 'char buffer' 'chr buffer' && fails next &&
        printed 'does not build.*server.c:[0-9]+'
}

explainsACrash() {
    standAt echo && replace 'tuneSocket(fd);' 'raise(SIGSEGV);' && fails next SANITIZE=0 &&
        printed 'killed by signal 11.*memory error'
}

explainsASpin() {
    standAt echo && replace 'tuneSocket(fd);' 'for (volatile int on = 1; on;) continue;' &&
        fails next CHECK_FLAGS='--patience 1' &&
        printed "is busy, and does not go to sleep.*make view SERVER='$mine/server'"
}

explainsAMissingFile() {
    standAt echo && rm $mine/net.c && fails next && printed 'Missing.*: net.c'
}

hasEnded() {
    case $(ps -o stat= -p "$1") in "" | *Z*) return 0 ;; *) return 1 ;; esac
}

stopsAHang() {
    standAt echo && printf 'server:\n\techo $$$$ >../pid; exec sleep 600\n' >$mine/Makefile &&
        fails next TIME_LIMIT=3 && printed 'stopped after 3 s' && hasEnded "$(cat work/pid)"
}

keepsAChangedGift() {
    standAt count && echo '/* mine */' >>$mine/options.c && succeeds next &&
        printed 'options.c is not the book.s' && grep -q mine $mine/options.c &&
        cmp $mine/options.c.new 02-threaded/options.c && cmp $mine/options.h 02-threaded/options.h &&
        fails next && printed 'options.c.new'
}

catchUpKeepsEveryTry() {
    succeeds start && echo first >$mine/server.c && echo notes >$mine/notes.txt && succeeds catch-up &&
        echo second >$mine/server.c && succeeds catch-up && [ -f $mine/notes.txt ] &&
        [ "$(cat work/mine-at-step-1/server.c work/mine-at-step-1-2/server.c | xargs)" = 'first second' ] &&
        succeeds compare && printed 'Your code is the book.s' && succeeds next
}

comparesWithTheBook() {
    standAt echo && replace 'end of input' 'bye' && replace '$' "$(printf '\r')" && succeeds compare &&
        printed '^The book.s change in step.*- if .*"bye";. *\+ if .*"end of input"' &&
        echo >$mine/net.c && succeeds compare && ! printed bye &&
        printed ' 2 lines differ in server.c.*ONLY=all' &&
        succeeds compare ONLY=server.c && printed bye && ! printed net.c
}

worksFromInside() (
    succeeds start && cd $mine && succeeds catch-up && succeeds && [ -x server ] && succeeds next &&
        succeeds compare && succeeds steps && succeeds start && printed 'Step 2 of' &&
        succeeds back 1 && printed 'Step 1 of' && succeeds show && fails start 6.3 && printed 'mv .*start 6.3'
)

teachesAReleasedCopyTheNewCommands() (
    standAt count && cd $mine &&
        printf 'include Makefile\nnext compare catch-up steps start:\n\t@$(MAKE) -C ../.. $@\n' >GNUmakefile &&
        succeeds next && succeeds back 12 && printed 'Step 12 of' && ! printed warning
)

showsOnlyGoalsUntilToldOtherwise() {
    succeeds start && printed 'int main.*SHOW=goal' && succeeds start && ! printed SHOW=goal &&
        succeeds start SHOW=goal && succeeds start && printed 'Given: log.c' && ! printed 'int main' &&
        succeeds show && printed 'int main' && fails next SHOW=some && printed 'goal or all' &&
        succeeds start SHOW=all && printed 'int main'
}

judgesWhatIsOnDisk() {
    standAt echo && cp -p $mine/server.c good && replace 'write(fd, buffer, length)' 'write(fd, "?", 1)' &&
        fails next && touch -t 200001010000 good && mv good $mine/server.c && succeeds next && succeeds back &&
        echo 'not C' >$mine/log.c && touch -t 200001010000 $mine/log.c && fails next && printed 'does not build' &&
        [ -z "$(find work/.mine-plain/build/net.o -newer $mine/.book/passed)" ]
}

# sanitizerReports ERROR FILE
sanitizerReports() {
    grep -q address build/sanitizers || { echo "skip  $test: no sanitizer runs here" && return; }
    fails next && printed "$1" && ! printed 'Shadow byte|libc' || return
    ! onLinux || printed "$1.*[ /]$mine/$2:[0-9]" # it needs /proc to name the line
}

findsAWritePastTheEnd() {
    standAt echo && replace 'if (length == 0)' 'if (length > 0) buffer[length] = 0; &' &&
        sanitizerReports stack-buffer-overflow server.c && ! grep -qs __asan $mine/server
}

findsAWholeBufferWritten() {
    standAt echo-once && replace 'buffer, length)' 'buffer, sizeof buffer)' && fails next &&
        printed 'FAIL first-echo.*surplus'
}

findsADescriptorPastTheSet() {
    onLinux || { echo "skip  $test: its step needs epoll" && return; }
    standAt create-file-event && replace 'fd < loop->setSize' 'fd <= loop->setSize' ae/ae.c &&
        sanitizerReports heap-buffer-overflow ae/ae.c
}

# It passes first, so that there is a verdict on ae/ which must not be used again.
findsAFreedTimer() {
    standAt sweep && succeeds next && succeeds back &&
        replace 'free(timer);' '& *link = timer->next;' ae/timers.c &&
        sanitizerReports heap-use-after-free ae/timers.c
}

weighsMemoryAllTheSame() {
    standAt detach && replace 'pthread_detach(.*' '' && fails next && printed 'FAIL memory-leak'
}

demandsAChange() {
    standAt detach && succeeds next && fails next && printed 'changed nothing.*add a comment' &&
        echo '/* done */' >>$mine/server.c && succeeds next
}

countsNoGiftAsAChange() {
    succeeds start 6 && fails next && printed 'changed nothing' && succeeds catch-up && succeeds next
}

# A copy from a release has no record of its files, and may have the step typed already.
letsAReleasedCopyPass() {
    standAt detach && succeeds next && rm $mine/.book/checksums && succeeds next
}

saysNothingOfFileNames() {
    standAt count && mv $mine/net.c $mine/sockets.c && succeeds next && ! printed 'Missing|net\.c'
}

goesBackAndReturns() {
    standAt maxclients && cksum $mine/*.[ch] >before && succeeds back && printed 'Step 13 of.*make back 14' &&
        succeeds back 1 && fails back && fails back 15 && succeeds back 12 && succeeds next && succeeds next &&
        printed 'Step 14 of' && succeeds back 2 && succeeds back 14 && cksum $mine/*.[ch] | cmp - before
}

waitFor() {
    tries=0
    until printed "$1"; do [ $((tries += 1)) -lt 120 ] && sleep 1 || return; done
}

# Steps 18 and 19 have no checks.
watchesForSaves() {
    standAt detach && : >"$scratch/output" || return
    sh $tools/commands.sh watch >"$scratch/output" 2>&1 &
    waitFor 'judge step 13' && touch $mine/server.c && waitFor 'changed nothing.*judge step 13' &&
        echo '/* done */' >>$mine/server.c && waitFor 'judge step 14' && sleep 2 && ! printed 'Step 14, '
    set -- $? && kill $! && return "$1"
}

# Stage 05 stands in for a program of another design, behind a script.
judgesAnyProgram() (
    succeeds -C 05-timers && succeeds start 4 SERVER=./mine && ! printed 'Given|@@' &&
        printed "Step $(numberOf backend) of.*yours to check.*Go's or Node's" && cd $mine &&
        printf '#!/bin/sh\nexec ../../05-timers/server "$@"\n' >mine && chmod +x mine &&
        succeeds next SERVER=./mine && ! printed "Node's" && [ ! -e server.c ] &&
        printed "more checks.*yours to check.*Step $(numberOf loop-state) of" &&
        printed 'with or without a change' && echo 1 >mine.py && succeeds next SERVER=./mine &&
        fails next SERVER=./mine && printed 'changed nothing' && echo >>mine && succeeds next SERVER=./mine &&
        echo 2 >mine.py && fails next SERVER=./missing &&
        printed "missing: No such file.*make start SERVER='./missing'"
)

buildsAnyStep() {
    succeeds step "$(numberOf accept-error)" && ./run --help | grep -q -e --port &&
        cmp "build/steps/$(numberOf accept-error)/server.c" 01-blocking/server.c &&
        succeeds step maxclients && ./run --help | grep -q maxclients
}

keepsItsPlaceThroughARenumbering() (
    standAt echo && cp docs/diffs/00-to-01.md page && trap 'mv page docs/diffs/00-to-01.md' EXIT &&
        { printf '### 1. New\n<!-- step new\n-->\n<!-- end -->\n' && cat page; } >docs/diffs/00-to-01.md &&
        succeeds steps && printed "$(($(numberOf echo) + 1)) next .* echo <=="
)

explainsADamagedPlace() {
    succeeds start && echo nonsense >$mine/.book/passed && fails next && printed "no step: 'nonsense'"
}

tellsWhereToJoinWithoutEpoll() (
    mkdir -p other && printf '#!/bin/sh\necho Other\n' >other/uname && chmod +x other/uname
    PATH=$PWD/other:$PATH
    join="join at step $(joiningStep)"
    fails start 3 && printed "$join" && standAt raise-limit && echo raise-limit >$mine/.book/passed &&
        fails next && printed "$join" && succeeds catch-up && printed "Step $(joiningStep) of" &&
        fails next && printed 'FAIL deletion.* \(poll\)' && succeeds catch-up && succeeds next &&
        rm -r work && succeeds start 4 && printed "$join.*Step $(joiningStep) of"
)

endsWithAWord() {
    succeeds start && printf '%s\n' "$index" | awk -F '|' 'END { print $2 }' >$mine/.book/passed &&
        succeeds next && printed 'steps are done' && succeeds catch-up &&
        cmp $mine/redis/multi.c 06-redis-loop/redis/multi.c
}

chaptersNameEveryPromise() {
    cat 0*/*.md | awk '/^## / { inside = /Your server now/ } inside' >promises
    build/checker --list 6 | awk '$3 == "on" { print $1 }' | while read -r check; do
        grep -q "\`$check\`" promises || echo "No chapter names $check"
    done >"$scratch/output"
    [ ! -s "$scratch/output" ] && grep -q '`echo`' promises
}

for test in startsWithAnEmptyFile startNeverOverwrites startKeepsAFolderThatTheReaderMade \
    startsAtAChapter namesWhatItTakes passesAndShowsTheNext failsWithWhatWasSent showsARegression \
    lastStepChecksEverything explainsACompileError explainsACrash explainsASpin explainsAMissingFile \
    stopsAHang keepsAChangedGift catchUpKeepsEveryTry comparesWithTheBook worksFromInside judgesAnyProgram \
    teachesAReleasedCopyTheNewCommands showsOnlyGoalsUntilToldOtherwise judgesWhatIsOnDisk \
    findsAWritePastTheEnd findsADescriptorPastTheSet findsAFreedTimer findsAWholeBufferWritten \
    demandsAChange countsNoGiftAsAChange letsAReleasedCopyPass saysNothingOfFileNames \
    weighsMemoryAllTheSame goesBackAndReturns watchesForSaves \
    buildsAnyStep keepsItsPlaceThroughARenumbering explainsADamagedPlace \
    tellsWhereToJoinWithoutEpoll endsWithAWord chaptersNameEveryPromise; do
    case ,${only:-$test}, in *",$test,"*) rm -rf work ;; *) continue ;; esac
    if $test; then echo "ok    $test"; else echo "FAIL  $test" && sed 's/^/      | /' "$scratch/output"; fi
done | awk -f scripts/common/totals.awk
