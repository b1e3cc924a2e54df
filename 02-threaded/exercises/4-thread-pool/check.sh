# shellcheck shell=sh
# The starter fails: pool-queue
checks pool-queue,pool-limit,pool-size
checks raise-limit --threads 100
promisesExcept raise-limit,many-clients
