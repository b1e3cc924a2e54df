# shellcheck shell=sh
# The starter fails: second-client
# Direction for second-client: Compare the two clients in the log, and ask what the loop knows of each.
checks second-client
promises
build BACKEND=poll
checks second-client,reuse,idle-after-reset
