# shellcheck shell=sh
# For marks.
# The starter fails: lease-hot lease-cut-short lease-endless
# Direction for lease-hot: In --trace, follow a lease from when it is given up until it has been taken again and run out. What does the loop do meanwhile, and why?
# Direction for lease-cut-short: In --trace, follow each timer from when it is set to when it ends. To which term does each belong?
# Direction for lease-endless: Send the same letters to a fresh server, and read its --trace from the first command. Account for every timer.
checks lease-hot,lease-cut-short,lease-endless
checks lease-commands,lease-term,lease-renewed,lease-departed
