# shellcheck shell=sh disable=SC2154
# The starter fails: getdel/replies
ownRedisTests "$folder/getdel.c"
redisTests commands aof/onlyChanges aof/released
checks echo
