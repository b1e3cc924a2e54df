# shellcheck shell=sh disable=SC2154
# The starter fails: durability/fileSizeLimit
redisTests durability/fileSizeLimit
preloading "$folder/bad_disk.c" checks fsync-first,fsync-resumed
redisTests durability/barrier durability/barrierForWaiter durability/sharedFsync \
    durability/everysec durability/neverFsync aof/onlyChanges
checks echo
