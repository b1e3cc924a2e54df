# shellcheck shell=sh
# For marks.
# The starter fails: page-silence page-hang-up
# Direction for page-silence: The server is asleep, and owes a response. Find out where that request is now, and what would wake the server for it.
# Direction for page-hang-up: The same download ends as it should when nobody else is connected. Compare what the server knows when it pauses with what it knows when it goes on.
checks page-silence,page-hang-up
checks page-requests,page-closing,page-rest
unsanitized checks page-memory
