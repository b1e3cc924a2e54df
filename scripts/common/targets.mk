# What the other rooms compile into their tools.
COMMON := $(wildcard scripts/common/*.[ch])
RUNNER := $(wildcard scripts/common/runner/*.[ch] scripts/common/report.[ch])

# All of stage 06 but its main, for the programs that call its parts. As in the stage's Makefile,
# an editor's "server copy.c" is left out.
REDIS_PARTS := 06-redis-loop/ae/backend_poll.c $(shell printf '%s\n' 06-redis-loop/*.[ch] \
    06-redis-loop/ae/*.[ch] 06-redis-loop/redis/*.[ch] 06-redis-loop/redis/*/*.[ch] | \
    grep -Ev '[ ()]|/server\.c|/backend_')

# $(call link,FLAGS) makes a tool of its prerequisites. The tool is renamed into place, so that a
# second make never runs half of one. Tools that mostly wait get -O0, which compiles faster.
link = $(COMPILE_TOOL) $(1) -o $@.$$$$ $(filter %.c %.a,$^) $(LDLIBS) && mv $@.$$$$ $@
