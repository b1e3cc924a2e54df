# shellcheck shell=sh
# The starter fails: order/byDeadline order/tiesInOrderOfArming order/afterDeletionInTheMiddle
# The starter fails: order/afterManyDeletions timers model
(export BACKEND=poll && loopTests order timers finalizers nesting model cost) || exit
redisTests blocking/timeout blocking/timerCancelled
checks echo,timeout,sigterm
