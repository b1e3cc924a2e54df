include scripts/common/targets.mk

# The benchmarks link LOAD_SOURCES too: all of the load generator but its command line.
LOAD_SOURCES := $(addprefix scripts/load/,crowd.c format.c latency.c protocol.c traffic.c) \
                $(COMMON_SOURCES)
LOAD_HEADERS := $(wildcard scripts/load/*.h) $(COMMON_HEADERS)

COMMANDS += load test-load
TEST_SUITES += test-load
TEST_BUILDS += build/load build/test-load

load: build/load
	@echo "Start a server, then try: build/load --help"

build/load: $(addprefix scripts/load/,main.c options.c owner.c) $(LOAD_SOURCES) $(LOAD_HEADERS) \
            build/flags
	$(COMPILE_TOOL) -o $@ $(filter %.c,$^) $(LDLIBS)

build/test-load: $(wildcard scripts/load/tests/*) scripts/load/format.c scripts/load/latency.c \
                 $(COMMON_SOURCES) $(LOAD_HEADERS) build/flags
	$(COMPILE_TOOL) -o $@ $(filter %.c,$^) $(LDLIBS)

test-load: build/load build/test-load
	@build/test-load
