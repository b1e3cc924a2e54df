# shellcheck shell=sh
# The starter fails: stingy-writes
stingy stingy-writes
promises
