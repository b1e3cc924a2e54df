# shellcheck shell=sh disable=SC2154 # shared.sh and copy.sh set the variables
# Lets a copy that was begun with edition 1 of the steps, which has no mark, go on with these pages.

standsBetween() {
    [ "$number" -ge "$(numberWhere 2 "$1")" ] && [ "$number" -le "$(numberWhere 2 "$2")" ]
}

# rewrite FILE COMMAND...: passes a file of the copy through a filter.
rewrite() {
    target=$copy/$1 && shift
    "$@" <"$target" >"$copy/.book/edited" && mv "$copy/.book/edited" "$target" || exit 2
}

# Prints the book's file, with what the reader's has only added. Where both differ, the book's wins.
withAdditions() {
    diff -U 9999 "$1" - | awk '
        function endChange() {
            if (!bookDiffers && gsub(/[{]/, "{", added) == gsub(/[}]/, "}", added)) printf "%s", added
            added = bookDiffers = ""
        }
        NR <= 3 || /^\\/ || /^\+#include .*replication\.h/ { next } # that header now comes later
        /^\+ *[{]".*[}],$/ { print substr($0, 2); next } # a row for a command fits anywhere
        /^\+/ { added = added substr($0, 2) "\n"; next }
        /^-/ { bookDiffers = 1 }
        /^ / { endChange() }
        { print substr($0, 2) }
        END { endChange() }'
}

updateGiven() {
    if [ ! -e "$copy/$1" ] || cmp -s "$book/$1" "$copy/$1" || isAsGiven "$1"; then
        giveFile "$book" "$1"
    else
        rewrite "$1" withAdditions "$book/$1"
        echo "Your $1 is now the book's, with the lines that you added where they fitted."
    fi
}

# The step in hand is included, since there is no telling how much of it the reader has typed.
beginReplacing() {
    copyAside "$number"
    giveFiles
    echo "The book's $1 have changed since you began them, so its code has replaced"
    echo "$2. All your own is kept in $kept."
    echo "The new files have step $number typed already. What it changes in others is yours to type."
}

replaceTimers() {
    beginReplacing timers "your ae/timers.[ch] and ae/table.[ch]"
    rm -f "$copy"/ae/timers.[ch] "$copy/ae/table.c"
    for part in ae/timers.h ae/timers.c; do giveFile "$book" "$part"; done
    rm "$copy/ae/table.h"
}

replacePart6() {
    beginReplacing "snapshots and replicas" "your redis/replication/, but for wait.c"
    for part in "$replication"/*.c "$replication/rdb.h" "$replication/replication.h"; do
        [ "${part##*/}" = wait.c ] || rm -f "$part"
    done
    for part in $(sourcesIn "$book" | grep -E '^redis/(snapshot|replication)/' | grep -v /wait.c) \
        redis/redis.h redis/table.c redis/info.c redis/log/aof.h redis/log/fsync.c redis/log/fsync.h \
        redis/commands/admin.c redis/commands/commands.h redis/commands/saving.c; do
        updateGiven "$part"
    done
    ! grep -q 'finishSnapshots *(' "$copy/server.c" || saveAtOnce
}

# SHUTDOWN SAVE no longer waits for the server to stop, so no request may run after it.
saveAtOnce() {
    grep -q stopReason "$copy/redis/request.c" || rewrite redis/request.c awk '
        /^#include/ && !includes++ { print "#include \"../stop.h\"" }
        { print }
        /bool processRequest\(.*[{]$/ { print "    if (stopReason()) return false;" }'
    rewrite server.c sed 's/finishSnapshots *([^)]*)/abandonSnapshot()/'
    echo "server.c now calls abandonSnapshot, and not finishSnapshots. See that redis/request.c"
    echo "runs no request once there is a stopReason(), as in step $(numberWhere 2 stop-child)."
}

# Under SERVER=, edition 1 left many steps out, so their checks cannot be asked of such a server.
excusePassedSteps() {
    [ ! -e "$copy/.book/excused" ] || return 0
    echo $((current - 1)) >"$copy/.book/excused"
    printf '%s\n' "When you began, SERVER= left some steps out. The checks of your first $((current - 1))" \
        "steps are not run again, but later steps build on all of them. To do one, type: make back N" ''
}

upgradeCopy() (
    [ ! -e "$editionFile" ] && [ "$current" -le "$stepCount" ] || exit 0
    [ -z "$server" ] || { excusePassedSteps && exit 0; }
    findStep "$current"
    book=$scratch/upgrade replication=$copy/redis/replication
    writeCode "$number" "$book" || exit 2
    trap '' HUP INT PIPE TERM # the rest is brief, and is better finished than begun again
    if standsBetween timer-table heap-finalizers && [ -e "$copy/ae/table.h" ]; then
        replaceTimers
    elif [ "$name" = shrink ] && [ -e "$copy/ae/table.h" ]; then
        echo "Step $number has changed, and your timers already do what it asks. Type none of it."
        echo "If you have left the old step half typed, take that half out."
    elif [ "$name" = open-log ] && [ -e "$copy/redis/log/fsync.h" ]; then
        for part in redis/log/fsync.h redis/log/fsync.c; do giveFile "$book" "$part"; done
    elif standsBetween snapshot reconnect && [ -d "$replication" ]; then
        grep -q 'tendLink *(' "$copy/server.c" || replacePart6 # with that, the last step is typed
    fi
    # aof.h no longer declares syncFolder, which matters if the reader calls it above its definition.
    if grep -s 'syncFolder *(' "$copy/redis/log/aof.c" | head -n 1 | grep -qv void; then
        rewrite redis/log/aof.c awk 'NR == 1 { print "void syncFolder(void);" } { print }'
    fi
    markEdition
)
