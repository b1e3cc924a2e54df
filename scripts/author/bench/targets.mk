# The benchmarks, described in docs/performance.md.

COMMANDS += bench-builds bench-libev bench-record-snapshot
COMMANDS_WITH_ARGUMENT += bench bench-targets bench-record

NATIVE_BACKEND := $(if $(filter Linux,$(SYSTEM)),epoll,kqueue)
RECORDED_RESULTS := scripts/author/bench/recorded.tsv
PEERS ?= $(shell command -v redis-server)

bench bench-targets:
	@$(MAKE) -s bench-builds
	@build/bench $@ $(ARGUMENT) --peers $(PEERS)

bench-record:
	@$(MAKE) -s bench-builds
	@build/bench $@ $(ARGUMENT) --peers $(PEERS)
	@sh scripts/author/bench/machine.sh '$(CC)' '$(CFLAGS)' $(PEERS) >>build/$@.tsv
	awk -f scripts/author/bench/rerecord.awk build/$@.tsv $(RECORDED_RESULTS) >build/recorded.tsv
	mv build/recorded.tsv $(RECORDED_RESULTS)
	@$(MAKE) charts

bench-record-snapshot:
	@$(MAKE) bench-record snapshot

bench-builds: all build/bench build/06-timed build/timers-05 build/timers-06 bench-libev \
              $(foreach backend,select poll $(NATIVE_BACKEND),build/04-$(backend)/server) \
              $(if $(filter Linux,$(SYSTEM)),build/floor)

build/floor: scripts/author/bench/floor/main.c build/flags
	$(COMPILE_TOOL) -o $@ $< $(LDLIBS)

build/bench: $(wildcard scripts/author/bench/*.[ch] scripts/reader/load/*.[ch] scripts/common/*.[ch]) build/flags
	$(COMPILE_TOOL) -o $@ $(wildcard scripts/author/bench/*.c) $(filter %.c,$(LOAD)) $(LDLIBS)

# Stage 04 on another backend is built in a copy, which leaves the reader's own build alone.
build/04-%/server: FORCE
	mkdir -p $(@D) && rm -rf $(@D)/*.[ch] $(@D)/ae
	cp -Rp 04-reactor/Makefile 04-reactor/*.[ch] 04-reactor/ae $(@D)
	$(MAKE) -C $(@D) BACKEND=$*

build/06-timed: 06-redis-loop/server.c scripts/author/bench/stopwatch/turns.c build/flags \
    06-redis-loop/ae/backend_$(NATIVE_BACKEND).c $(filter-out %/backend_poll.c,$(REDIS_PARTS))
	@echo "Building stage 06 with a stopwatch"
	@$(COMPILE_TOOL) -DnoteWakingUp=startTurn -DnoteFallingAsleep=endTurn -c -o $@.o $<
	@$(COMPILE_TOOL) -o $@ $@.o $(filter-out $<,$(filter %.c,$^)) $(LDLIBS)

TIMERS_FILES := $(wildcard scripts/author/bench/timers/*) build/flags
COMPILE_TIMERS = $(COMPILE_TOOL) -o $@ scripts/author/bench/timers/main.c
aeSourcesIn = $(filter-out $(1)/backend_%,$(wildcard $(1)/*.c)) $(1)/backend_$(NATIVE_BACKEND).c
timersOnAe = $(COMPILE_TIMERS) scripts/author/bench/timers/on_ae.c -I$(1) $(call aeSourcesIn,$(1)) $(LDLIBS)

build/timers-05: $(TIMERS_FILES) $(wildcard 05-timers/ae/*)
	$(call timersOnAe,05-timers/ae)

build/timers-06: $(TIMERS_FILES) $(wildcard 06-redis-loop/ae/*)
	$(call timersOnAe,06-redis-loop/ae)

# libev's own macros break the strict aliasing rule.
build/timers-libev build/timers-libev-fresh: $(TIMERS_FILES)
	$(COMPILE_TIMERS) scripts/author/bench/timers/on_libev.c -fno-strict-aliasing \
	    $(if $(findstring fresh,$@),-DFRESH_CLOCK) -lev $(LDLIBS)

bench-libev: build/flags
	@if $(COMPILE_TOOL) -E -include ev.h -x c /dev/null >/dev/null 2>&1; \
	then $(MAKE) build/timers-libev build/timers-libev-fresh; \
	else rm -f build/timers-libev build/timers-libev-fresh; fi
