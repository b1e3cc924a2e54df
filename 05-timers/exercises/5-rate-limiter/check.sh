# shellcheck shell=sh
# For marks.
# The starter fails: rate-limit rate-savings rate-wakeups rate-lowest rate-each rate-timeout rate-waiting
checks rate-limit,rate-savings,rate-wakeups,rate-timeout
checks rate-lowest,rate-each,rate-waiting
promises
