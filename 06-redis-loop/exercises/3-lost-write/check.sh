# shellcheck shell=sh disable=SC2154
# The starter fails: durability/fileSizeLimit fsync-first fsync-resumed
# Direction for durability/fileSizeLimit: Follow one SET through the trace, and ask at which line a crash would do harm.
# Direction for fsync-first: Follow one SET through the trace, as far as the disk.
# Direction for fsync-resumed: Follow a command that was waiting behind a BLPOP through the trace.
redisTests durability/fileSizeLimit
preloading "$folder/bad_disk.c" checks fsync-first,fsync-resumed
redisTests durability/barrier durability/barrierForWaiter durability/sharedFsync \
    durability/everysec durability/neverFsync aof/onlyChanges
checks echo
