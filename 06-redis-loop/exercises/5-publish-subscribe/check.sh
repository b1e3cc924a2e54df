# shellcheck shell=sh disable=SC2154
# For marks.
# The starter fails: pubsub/delivery pubsub/anyBytes pubsub/counting pubsub/restrictions
# The starter fails: pubsub/departure pubsub/departureInSameTurn pubsub/slowSubscriber
# The starter fails: pubsub/idleTimeout
redisTests pubsub/delivery
redisTests pubsub/counting
redisTests pubsub/anyBytes pubsub/restrictions 'pubsub/departure*' pubsub/slowSubscriber pubsub/idleTimeout
redisTests commands auth/onlyThreeCommands watching/monitor blocking/firstComeFirstServed
checks echo
