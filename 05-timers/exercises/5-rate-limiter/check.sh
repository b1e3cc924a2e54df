# shellcheck shell=sh
# The starter fails: rate-limit
checks rate-limit,rate-savings,rate-lowest,rate-each,rate-wakeups,rate-timeout,rate-waiting
promises
