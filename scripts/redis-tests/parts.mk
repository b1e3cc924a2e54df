# All of stage 06 but its main, for the programs that call its parts. As in the stage's Makefile,
# an editor's "server copy.c" is left out.
REDIS_PARTS := 06-redis-loop/ae/backend_poll.c $(shell printf '%s\n' 06-redis-loop/*.[ch] \
    06-redis-loop/ae/*.[ch] 06-redis-loop/redis/*.[ch] 06-redis-loop/redis/*/*.[ch] | \
    grep -Ev '[ ()]|/server\.c|/backend_')
