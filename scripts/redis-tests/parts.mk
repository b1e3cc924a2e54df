# All of stage 06 but its main, for the programs that call its parts.
REDIS_PARTS := 06-redis-loop/ae/backend_poll.c $(filter-out %/server.c 06-redis-loop/ae/backend_%, \
    $(wildcard 06-redis-loop/*.[ch] 06-redis-loop/ae/*.[ch] 06-redis-loop/redis/*.[ch]))
