# shellcheck shell=sh
# For marks.
# The starter fails: lock-taken-twice lock-hot lock-out-of-turn
# Direction for lock-taken-twice: Follow a T from the holder through the code. Note who is who at each step, and who has the lock afterwards.
# Direction for lock-hot: Follow a waiter in --trace, from the end of its input until it has had its turn and gone. Compare each step with the task.
# Direction for lock-out-of-turn: Play it with the server's log in view, and keep your own list of who waits. After each step, compare it with what the server believes.
checks lock-taken-twice,lock-hot,lock-out-of-turn
checks lock-commands,lock-queue,lock-taken,lock-deaf
build BACKEND=poll
checks lock-commands,lock-queue,lock-taken
