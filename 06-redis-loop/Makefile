# `make` builds ./server. DEBUG=1 turns optimisation off; SANITIZE=1 (or =thread) adds sanitizers.

BACKENDS = epoll kqueue poll select
SYSTEM := $(shell uname -s)
BACKEND ?= $(if $(filter Linux,$(SYSTEM)),epoll,$(if $(filter Darwin %BSD,$(SYSTEM)),kqueue,poll))
ifeq ($(filter $(BACKENDS),$(BACKEND)),)
$(error There is no backend '$(BACKEND)'. The backends are $(BACKENDS))
endif

AE_SOURCES = $(filter-out ae/backend_%,$(wildcard ae/*.c)) ae/backend_$(BACKEND).c
SOURCES = $(wildcard *.c redis/*.c) $(AE_SOURCES)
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

libae.a: $(AE_SOURCES:%.c=build/%.o)
	rm -f $@
	$(AR) rcs $@ $^

build/%.o: %.c build/settings
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(CPPFLAGS) -MMD -MP -c -o $@ $<

# Rewritten only when a setting changes, so that changing one rebuilds everything.
SETTINGS = $(CC) $(FLAGS) $(CPPFLAGS) $(LDFLAGS) $(LDLIBS) $(SOURCES)
build/settings: FORCE
	@mkdir -p build
	@echo '$(SETTINGS)' | cmp -s - $@ || echo '$(SETTINGS)' >$@

clean:
	rm -rf build server libae.a

.PHONY: clean FORCE
-include $(OBJECTS:.o=.d)
