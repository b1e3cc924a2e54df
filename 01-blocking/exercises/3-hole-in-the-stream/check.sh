# shellcheck shell=sh
# The starter fails: stingy-writes
# Direction for stingy-writes: Follow the bytes from read to write, and compare what is asked with what is done.
stingy stingy-writes
promises
