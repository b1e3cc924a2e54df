# shellcheck shell=sh
# The starter fails: chat-lines
checks chat-lines,chat-pieces,chat-long-line,chat-vanish,chat-slow,chat-too-slow --chat
promises
