# shellcheck shell=sh disable=SC2154
# The starter fails: one-edge
preloading "$folder/reads.c" checks one-edge,endless-client,still-edge --edge
isSanitized || preloading scripts/exercises/preload/quarantine.c checks next-client,reset --edge
promises --edge
checks echo,burst,short-writes,firehose,idle
