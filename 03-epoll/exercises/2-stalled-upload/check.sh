# shellcheck shell=sh disable=SC2154
# The starter fails: one-edge endless-client still-edge
# Direction for one-edge: Find where the missing bytes are, and what would tell the server of them.
# Direction for endless-client: Count how much of one turn a single client can have.
# Direction for still-edge: The task is to serve edge-triggered clients. See what epoll is asked for.
preloading "$folder/reads.c" checks one-edge,endless-client,still-edge --edge
isSanitized || preloading scripts/exercises/preload/quarantine.c checks next-client,reset --edge
promises --edge
checks echo,burst,short-writes,firehose,idle
