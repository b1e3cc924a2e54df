# shellcheck shell=sh disable=SC2154
# The starter fails: one-edge
preloading "$folder/reads.c" checks one-edge,endless-client,still-edge --edge
promises --edge
checks echo,burst,short-writes,firehose,idle
