# shellcheck shell=sh
# For marks.
# The starter fails: rooms-hang rooms-held-up rooms-overheard
# Direction for rooms-hang: Find out what the sleeping threads are waiting for, and what happened just before the first of them began to.
# Direction for rooms-held-up: Find out where each thread is while a member does not read, and what can change before it moves on.
# Direction for rooms-overheard: Compare the server's log with what the room believes, for each way in which a client can go.
withThreadSanitizer() {
    build SANITIZE=thread
    checks "$@"
}

checks rooms-hang,rooms-held-up,rooms-overheard
checks rooms-leaver,rooms-door,port-in-use,bad-flag
stingy rooms-talk
if hasSanitizer thread; then
    unsanitized withThreadSanitizer rooms-races
else
    echo "skip  rooms-races          needs a compiler with the thread sanitizer"
fi
