# shellcheck shell=sh disable=SC2154
# For marks.
# The starter fails: rewrite/shrinks rewrite/refusals rewrite/exactlyOnce rewrite/failedChild rewrite/stoppedServer rewrite/lockAndFsync rewrite/otherChildren
redisTests rewrite
redisTests aof durability/barrier durability/sharedFsync durability/everysec
checks echo
