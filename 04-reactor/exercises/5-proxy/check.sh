# shellcheck shell=sh
# For marks.
# The starter fails: proxy-both-ways proxy-half-close proxy-full proxy-failures proxy-slow-target
# The starter fails: proxy-crowd
checks proxy-both-ways,proxy-half-close,proxy-full,proxy-failures,proxy-slow-target,proxy-crowd
stingy proxy-both-ways
promises
