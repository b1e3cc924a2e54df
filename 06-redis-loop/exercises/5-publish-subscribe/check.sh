# shellcheck shell=sh disable=SC2154
# The starter fails: pubsub/delivery
ownRedisTests "$folder/pubsub.c"
redisTests commands auth/onlyThreeCommands watching/monitor blocking/firstComeFirstServed
checks echo
