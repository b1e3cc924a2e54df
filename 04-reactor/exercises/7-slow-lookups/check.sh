# shellcheck shell=sh disable=SC2154
# For marks.
# The starter fails: lookup-answers lookup-meanwhile lookup-in-order lookup-departed lookup-limit lookup-bounded lookup-on-poll
# The starter fails: lookup-library
checks lookup-answers,lookup-meanwhile
checks lookup-in-order,lookup-departed,lookup-limit,lookup-bounded
build BACKEND=poll
checks lookup-on-poll
cp "$folder/other-library.c" "$copy/lookup.c"
build
stingy lookup-library
promises
