# shellcheck shell=sh
# For marks.
# The starter fails: tunnel-garbled tunnel-cut-short
# Direction for tunnel-garbled: Bytes change only when both sides send at once. Follow one byte from the socket that it comes in by to the one that it leaves by.
# Direction for tunnel-cut-short: One side has finished sending, and the other has not. Follow both threads from that moment on.
checks tunnel-garbled,tunnel-cut-short
checks tunnel-talk,tunnel-stuck,tunnel-reset,tunnel-leftovers
