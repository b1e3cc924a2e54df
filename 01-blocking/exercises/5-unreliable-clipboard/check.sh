# shellcheck shell=sh
# For marks.
# The starter fails: clip-unanswered clip-cut-short clip-worn-out
# Direction for clip-unanswered: The same bytes are answered when they are sent all at once. Follow this request through the server, one system call at a time.
# Direction for clip-cut-short: Find the first byte that goes missing, and follow the body from its arrival to its departure.
# Direction for clip-worn-out: Compare what the server holds before and after each kind of client.
checks clip-unanswered,clip-cut-short,clip-worn-out
checks clip-refusals,clip-unfinished,port-in-use,bad-flag
stingy clip-text
