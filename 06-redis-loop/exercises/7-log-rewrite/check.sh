# shellcheck shell=sh disable=SC2154
# For marks.
# The starter fails: rewrite/shrinks rewrite/refusals rewrite/exactlyOnce rewrite/failedChild rewrite/stoppedServer rewrite/lockAndFsync rewrite/otherChildren
# The starter fails: rewrite/longKeys rewrite/syncedFirst
redisTests rewrite/refusals
redisTests rewrite/shrinks rewrite/longKeys rewrite/exactlyOnce rewrite/failedChild \
    rewrite/stoppedServer rewrite/lockAndFsync rewrite/otherChildren
preloading "$folder/syncs.c" redisTests rewrite/syncedFirst
redisTests aof durability/barrier durability/sharedFsync durability/everysec
checks echo
