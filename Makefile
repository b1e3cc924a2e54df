# Each stage builds alone, from its own Makefile. This one is the front desk: `make help`.
# The tools add their targets in scripts/*/targets.mk.

MAKEFLAGS += --no-print-directory
.SUFFIXES:
# A user's settings for cd, grep, ls and tar would change what they print to our scripts.
unexport CDPATH GREP_OPTIONS CLICOLOR_FORCE QUOTING_STYLE TAR_OPTIONS GZIP

STAGES := 01-blocking 02-threaded 03-epoll 04-reactor 05-timers 06-redis-loop
SYSTEM := $(shell uname -s)
BUILDABLE := $(if $(filter Linux,$(SYSTEM)),$(STAGES),$(filter-out 03-epoll,$(STAGES)))

# To make, the 3 in `make stage 3` is one more target. Any word that is not in COMMANDS is taken
# as the argument of a command in COMMANDS_WITH_ARGUMENT.
COMMANDS := all help help-all clean
COMMANDS_WITH_ARGUMENT := stage diff
WORDS = $(filter-out $(COMMANDS) $(COMMANDS_WITH_ARGUMENT) build/% stage-%,$(MAKECMDGOALS))
ARGUMENT = $(strip $(if $(filter command line,$(origin N)),$(N)) $(WORDS))

# The folder that the argument names: 3, 03, epoll and 03-epoll all give 03-epoll.
namesOf = $(1) $(1)/ $(patsubst 0%,%,$(call numberOf,$(1))) $(call numberOf,$(1)) \
          $(patsubst $(call numberOf,$(1))-%,%,$(1))
numberOf = $(firstword $(subst -, ,$(1)))
MATCHES = $(strip $(foreach s,$(STAGES),$(if $(filter $(call namesOf,$(s)),$(ARGUMENT)),$(s))))
STAGE = $(or $(if $(word 2,$(ARGUMENT)),,$(MATCHES)),$(error \
        $(if $(ARGUMENT),There is no stage '$(ARGUMENT)',Name a stage as in 'make $@ 3'). \
        The stages are $(STAGES)))
PREVIOUS_STAGE = $(if $(filter 01-%,$(STAGE)), \
                 $(error Stage 1 has no stage before it. Try 'make diff 2'), \
                 $(word $(patsubst 0%,%,$(call numberOf,$(STAGE))),none $(STAGES)))

all: $(addprefix stage-,$(BUILDABLE))

$(addprefix stage-,$(STAGES)): stage-%:
	@$(MAKE) -C $*

# Some folders, such as a virtual machine's share, cannot hold a link.
stage:
	@$(MAKE) -C $(STAGE)
	@rm -f run; ln -s $(STAGE)/server run 2>/dev/null || cp $(STAGE)/server run
	@echo "./run is now $(STAGE)"

diff:
	@$(PIPEABLE) sh scripts/reader/diff.sh \
	    $(if $(filter 6.%,$(ARGUMENT)),'$(ARGUMENT)',$(PREVIOUS_STAGE) $(STAGE))

clean:
	@for stage in $(STAGES); do $(MAKE) -s -C $$stage clean; done
	rm -rf build run

# scripts/help.txt is the one list of targets. A reader's first commands end at its first blank line.
help:
	@$(PIPEABLE) sed '/^$$/,$$d' scripts/help.txt
help-all:
	@$(PIPEABLE) cat scripts/help.txt

# Prefixes for a recipe's command. PIPEABLE lets it finish when its output goes into `head`.
# WITH_MAKE is for a script that runs make: variables reach it, in the environment, but options
# such as -B and -j do not, and `make -n` does not run it.
PIPEABLE = sh scripts/common/pipeable.sh
WITH_MAKE = MAKE='$(MAKE)' MAKEFLAGS= MFLAGS=

# A tool is compiled into build/ in one step with $(COMPILE_TOOL), and depends on build/flags,
# which changes when the compiler or its flags do: after a pause, as Apple's make sees only seconds.
CFLAGS ?= -O2 -g
COMPILE_TOOL = $(CC) -std=gnu11 -Wall -Wextra -pthread $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)
# For a tool that links a stage's code.
SANITIZE_1 = -fsanitize=address,undefined -fno-sanitize-recover=all -DSANITIZED
SANITIZE_thread = -fsanitize=thread -DSANITIZED
SANITIZERS = $(SANITIZE_$(SANITIZE))
build/flags: FORCE
	@mkdir -p build
	@echo '$(COMPILE_TOOL) $(LDLIBS)' | cmp -s - $@ || \
	    { [ ! -f $@ ] || sleep 1; echo '$(COMPILE_TOOL) $(LDLIBS)' >$@; }

include $(foreach room,common reader exercises teacher author tests,scripts/$(room)/targets.mk)

# Under -j, `make clean stage 1` would clean while it builds. So several commands run in the order
# given, and each can still build in parallel in the make that it starts.
ifneq ($(word 2,$(filter $(COMMANDS) $(COMMANDS_WITH_ARGUMENT),$(MAKECMDGOALS))),)
.NOTPARALLEL:
endif

ifneq ($(WORDS),)
ifeq ($(filter $(COMMANDS_WITH_ARGUMENT),$(MAKECMDGOALS)),)
$(error There is no target '$(WORDS)'. 'make help' lists the usual ones, and 'make help-all' all)
endif
$(WORDS):
	@:
endif

.PHONY: FORCE $(COMMANDS) $(COMMANDS_WITH_ARGUMENT) $(WORDS) $(addprefix stage-,$(STAGES))
