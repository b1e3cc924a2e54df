# shellcheck shell=sh
# The starter fails: proxy-both-ways
checks proxy-both-ways,proxy-half-close,proxy-full,proxy-failures,proxy-slow-target,proxy-crowd
preloading scripts/exercises/preload/stingy.c checks proxy-both-ways
promises
