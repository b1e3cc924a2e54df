# `make` builds ./server. DEBUG=1 turns optimisation off; SANITIZE=1 (or =thread) adds sanitizers.

# Leaves out an editor's "server copy.c" or "server(1).c", names that make cannot cope with.
matching = $(shell printf '%s\n' $(1) | grep -v '[ ()*]')
SOURCES := $(call matching,*.c)
OBJECTS = $(SOURCES:%.c=build/%.o)

CFLAGS ?= -O2 -g
FLAGS = -std=gnu11 -Wall -Wextra -pthread $(CFLAGS)
ifeq ($(DEBUG),1)
FLAGS += -O0 -g3
endif
ifeq ($(SANITIZE),1)
FLAGS += -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
endif
ifeq ($(SANITIZE),thread)
FLAGS += -fsanitize=thread
endif

server: $(OBJECTS) build/settings
	$(CC) $(FLAGS) $(LDFLAGS) -o $@ $(OBJECTS) $(LDLIBS)

build/%.o: %.c build/settings
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CPPFLAGS) -MMD -MP -c -o $@ $<

# A changed setting rebuilds everything. Dates will not do: Apple's make sees only whole seconds.
SETTINGS = $(CC) $(FLAGS) $(CPPFLAGS) $(LDFLAGS) $(LDLIBS) $(SOURCES)
OUTDATED := $(shell echo '$(SETTINGS)' | cmp -s - build/settings || echo build/settings)
build/settings:
	@rm -rf build server && mkdir build && echo '$(SETTINGS)' >$@

clean:
	rm -rf build server

.PHONY: clean $(OUTDATED)
-include $(OBJECTS:.o=.d)
