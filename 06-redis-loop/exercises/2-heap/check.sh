# shellcheck shell=sh
# The starter fails: order/byDeadline
(export BACKEND=poll && loopTests order timers finalizers nesting model cost) || exit
redisTests blocking/timeout blocking/timerCancelled
checks echo,timeout,sigterm
