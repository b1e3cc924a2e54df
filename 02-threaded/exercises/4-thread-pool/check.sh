# shellcheck shell=sh
# For marks.
# The starter fails: pool-rest pool-queue pool-limit pool-size
checks pool-rest
checks pool-queue,pool-limit,pool-size
checks raise-limit --threads 100
promisesExcept raise-limit,many-clients
