# shellcheck shell=sh
# For marks.
# The starter fails: proxy-both-ways proxy-half-close proxy-full proxy-failures proxy-slow-target
# The starter fails: proxy-crowd proxy-short-writes
checks proxy-both-ways
checks proxy-half-close
checks proxy-full,proxy-failures,proxy-slow-target,proxy-crowd
stingy proxy-short-writes
promises
