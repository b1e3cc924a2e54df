# `make` builds ./server. DEBUG=1 turns optimisation off; SANITIZE=1 (or =thread) adds sanitizers.

SOURCES = $(wildcard *.c)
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

server: $(OBJECTS)
	$(CC) $(FLAGS) $(LDFLAGS) -o $@ $(OBJECTS) $(LDLIBS)

build/%.o: %.c build/settings
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CPPFLAGS) -MMD -MP -c -o $@ $<

# Rewritten only when a setting changes, so that changing one rebuilds everything.
SETTINGS = $(CC) $(FLAGS) $(CPPFLAGS) $(LDFLAGS) $(LDLIBS) $(SOURCES)
build/settings: FORCE
	@[ "$$(uname -s)" = Linux ] || { echo 'Stage 03 needs Linux: go on to stage 04.' >&2; exit 1; }
	@mkdir -p build
	@echo '$(SETTINGS)' | cmp -s - $@ || echo '$(SETTINGS)' >$@

clean:
	rm -rf build server

.PHONY: clean FORCE
-include $(OBJECTS:.o=.d)
