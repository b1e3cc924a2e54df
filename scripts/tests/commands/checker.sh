#!/bin/sh
# The checker as its users meet it: a sound server, a half-written one, options and mistakes.
. scripts/common/shell.sh
makeScratch
server=05-timers/server
# shellcheck disable=SC2016 # the inner shell expands these
takesOnlyPort='[ $# = 2 ] && exec "$0" "$@"'

# expect TITLE STATUS PATTERN ARGUMENT...: the pattern is matched against all the output, unwrapped.
expect() {
    title=$1 wanted=$2:$3
    shift 3
    output=$(build/checker --patience 20 "$@" 2>&1)
    # shellcheck disable=SC2254 # it is meant as a pattern
    case $?:$(printf %s "$output" | tr -s ' \n' '  ') in
    $wanted) echo "ok    $title" ;;
    *) echo "FAIL  $title" && printf '%s\n' "$output" | sed 's/^/      /' ;;
    esac
}

eventually() {
    tries=0
    until "$@"; do
        [ $((tries += 1)) -lt 200 ] || return 1
        sleep 0.1
    done
}

hasEnded() {
    case $(ps -o stat= -p "$1") in "" | *Z*) return 0 ;; *) return 1 ;; esac
}

killChecker() {
    pidFile=build/checker-victim.$$
    # shellcheck disable=SC2016 # the inner shell expands these
    build/checker 1 sh -c 'sleep 100 & echo $! >"$0"; wait' "$pidFile" >/dev/null &
    eventually test -s "$pidFile"
    kill -9 $!
    if pid=$(cat "$pidFile") && eventually hasEnded "$pid"; then verdict='ok  '; else verdict=FAIL; fi
    echo "$verdict  killing the checker kills the server, and the server's children"
    rm -f "$pidFile"
}

# A reader who has sent BGSAVE has one in the top folder.
passOverSnapshot() (
    top=$PWD folder=$(mktemp -d)
    cd "$folder" && ln -s "$top/build" build && echo damaged >snapshot.rdb &&
        expect "a snapshot in the current folder is not loaded" 0 'ok redis-values*' \
            --demand --only redis-values 6 "$top/06-redis-loop/server"
    rm -r "$folder"
)

# shellcheck disable=SC2016 # the inner shells expand these
lookBeforeGuessing() {
    expect "the port's holder is signalled, among other children" 0 'ok*ok*' \
        --only vanish,sigterm 5 sh -c '"$0" "$@" | cat' $server
    expect "a slow start is waited for" 0 'ok*ok*' \
        --patience 1 --only bad-flag,restart 5 sh -c 'sleep 2.2; "$0" "$@"; exit' $server
    # On 127.0.0.1, some client may have that port. A multiple of 257 is the same when swapped.
    swaps='[ $(($2 % 257)) != 0 ] && "$0" --bind 127.0.0.2 --port $(($2 % 256 * 256 + $2 / 256))'
    expect "a swapped port is seen" 1 '*two bytes swapped*htons*' --patience 2 \
        --only echo 1 sh -c "$swaps" $server
    expect "dropped flags are seen" 1 '*listens on port * instead*"$@"*' --patience 2 \
        --only bad-flag 1 sh -c '"$0" --port 0' $server
    build/checker --only bind 1 $server | grep -q ^skip ||
        expect "::1 is seen" 1 '*ECONNREFUSED*on ::1 only*cause: Listen*' 1 $server --bind ::1
    printf '#!/bin/sh\r\n' >"$scratch/mine"
    expect "a script that may not run is seen" 1 '*chmod +x*' 1 "$scratch/mine"
    chmod +x "$scratch/mine"
    expect "CRLF is seen" 1 '*Windows line ends*' --only bad-flag 1 "$scratch/mine"
    cp 02-threaded/*.[ch] "$scratch" && sed 's/detach(thread)/join(thread, 0)/' 02-threaded/server.c \
        >"$scratch/server.c" && "${CC:-cc}" -pthread -o "$scratch/joins" "$scratch"/*.c
    call=$(if grep -q GLIBC "$scratch/joins"; then echo pthread_join; else echo futex; fi)
    expect "a sleep is seen, early" 1 "*nothing in ?.? s*not accepted*sleeps in $call*" \
        --patience 10 --only silent-client 2 "$scratch/joins"
}

{
    expect "a missing flag fails only the checks that need it" 1 \
        'FAIL maxclients*not take --maxclients*FAIL timeout*not take --timeout*skip bind*ok echo*' \
        --only maxclients,timeout,bind,echo 5 sh -c "$takesOnlyPort" $server
    expect "a server better than its stage gets a note" 0 'note ends-blocking*Not on this server*' \
        --only ends-blocking 1 $server
    # shellcheck disable=SC2016 # the inner shell expands it
    expect "a wrapper script is looked through" 0 'ok*ok*' \
        --only vanish,sigterm 5 sh -c '"$0" "$@"; exit' $server
    expect "--fail-fast stops" 1 '*with 1 more to check. 0 passed, 1 failed' \
        --fail-fast --only maxclients,echo 2 sh -c "$takesOnlyPort" $server
    expect "a missing program fails once" 1 'FAIL echo*./missing: No such*0 passed, 1 failed' 3 ./missing
    expect "a panic is shown, and not the calls below it" 1 '*It printed: | panic: oops*' \
        1 sh -c 'printf "%s\n" starting "panic: oops" a b c d e; exit 2'
    expect "--list names a stage's checks" 0 'echo 01 on*ends-blocking 01 only*wait' --list 1
    expect "a wrong check is refused" 2 "*no check 'ehco'*" --only echo,ehco 1 $server
    expect "a wrong stage is refused" 2 "*from 1 to 6, not '7'" 7 $server
    ! onLinux || lookBeforeGuessing
    passOverSnapshot
    killChecker
} | awk -f scripts/common/totals.awk
