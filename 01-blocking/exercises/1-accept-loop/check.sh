# shellcheck shell=sh
# The starter fails: echo next-client fragments binary burst short-writes half-close reset
# The starter fails: descriptor-leak accept-error interrupt stingy-writes
promises
stingy stingy-writes
