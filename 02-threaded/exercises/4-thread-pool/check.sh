# shellcheck shell=sh
# For marks.
# The starter fails: pool-queue pool-size
checks pool-queue,pool-limit,pool-size
checks raise-limit --threads 100
promisesExcept raise-limit,many-clients
