# shellcheck shell=sh
# For marks.
# The starter fails: chat-lines chat-pieces chat-long-line chat-vanish chat-slow chat-too-slow
checks chat-lines --chat
checks chat-pieces,chat-long-line,chat-vanish,chat-slow,chat-too-slow --chat
# A sanitizer has an allocator of its own, which is as strict.
isSanitized ||
    preloading scripts/exercises/preload/quarantine.c checks chat-vanish,chat-long-line --chat
promises
