# shellcheck shell=sh
# For marks.
# The starter fails: lock-taken-twice lock-hot lock-out-of-turn
# Direction for lock-taken-twice: Build with SANITIZE=1, and see who is who in each line of the report.
# Direction for lock-hot: See in --trace what wakes the loop. Then follow that client until it has had its turn and gone.
# Direction for lock-out-of-turn: Play it with the server's log in view, and compare what it says of each of the four clients.
checks lock-taken-twice,lock-hot,lock-out-of-turn
checks lock-commands,lock-queue,lock-taken
build BACKEND=poll
checks lock-commands,lock-queue,lock-taken
