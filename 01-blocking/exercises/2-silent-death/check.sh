# shellcheck shell=sh
# The starter fails: vanish
# Direction for vanish: Find out from the shell how the server ended, and which call it was in.
checks echo,vanish
promisesExcept echo,vanish
