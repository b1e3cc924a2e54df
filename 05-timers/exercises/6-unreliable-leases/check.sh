# shellcheck shell=sh
# For marks.
# The starter fails: lease-hot lease-cut-short lease-endless
# Direction for lease-hot: See in --trace what keeps the loop from sleeping, and since when.
# Direction for lease-cut-short: In --trace, follow each timer from when it is set to when it ends. Which one says "expired"?
# Direction for lease-endless: It happens once in a server's life. Read the --trace of a fresh one, from its first command.
checks lease-hot,lease-cut-short,lease-endless
checks lease-commands,lease-term,lease-renewed,lease-departed
