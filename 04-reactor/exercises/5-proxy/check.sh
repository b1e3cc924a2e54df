# shellcheck shell=sh
# The starter fails: proxy-both-ways
checks proxy-both-ways,proxy-half-close,proxy-full,proxy-failures,proxy-slow-target,proxy-crowd
stingy proxy-both-ways
promises
