# shellcheck shell=sh disable=SC2154
# For marks.
# The starter fails: count-lines count-order count-stop count-slow count-half-close count-vanish count-fair
checks count-lines --count
# A small write to a socket that epoll calls writable is seldom short by itself.
stingy count-order,count-stop --count
checks count-slow,count-half-close,count-vanish --count
preloading "$folder/bottomless.c" checks count-fair --count
promises
