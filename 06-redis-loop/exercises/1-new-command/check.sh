# shellcheck shell=sh disable=SC2154
# For marks.
# The starter fails: getdel/replies getdel/refusals getdel/survivesRestart getdel/logsOnlyChanges
redisTests getdel
redisTests commands aof/onlyChanges aof/released
checks echo
