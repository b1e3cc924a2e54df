# shellcheck shell=sh
# The starter fails: echo
promises
stingy stingy-writes
