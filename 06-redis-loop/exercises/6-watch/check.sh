# shellcheck shell=sh disable=SC2154
# For marks.
# The starter fails: watch/replies watch/changes watch/noChanges watch/expiry watch/forgetting watch/manyWatchers watch/logAndReplica
redisTests watch/replies
redisTests watch/forgetting
redisTests watch/changes watch/noChanges watch/expiry watch/manyWatchers watch/logAndReplica
redisTests commands blocking/afterTransaction expiry/notInTransaction aof/onlyChanges
checks echo
