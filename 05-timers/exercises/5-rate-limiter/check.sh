# shellcheck shell=sh
# For marks.
# The starter fails: rate-limit rate-savings rate-lowest
checks rate-limit,rate-savings,rate-lowest,rate-each,rate-wakeups,rate-timeout,rate-waiting
promises
