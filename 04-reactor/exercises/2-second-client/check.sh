# shellcheck shell=sh
# The starter fails: second-client
checks second-client
promises
build BACKEND=poll
checks second-client,reuse,idle-after-reset
