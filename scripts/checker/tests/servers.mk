# The servers that faults.txt and traps.txt name.
FAULTY := scripts/checker/tests/faulty
FAULTY_SHARED := $(FAULTY)_setup.c scripts/common/clock.c scripts/common/clock.h \
    $(wildcard $(FAULTY)_*.h) build/flags

build/faulty-server: $(FAULTY).c
build/faulty-threads: $(FAULTY)_threads.c
build/faulty-reactor: $(FAULTY)_reactor.c $(FAULTY)_loop.c $(FAULTY)_redis.c

FAULTY_SERVERS := build/faulty-server build/faulty-threads build/faulty-reactor
$(FAULTY_SERVERS): $(FAULTY_SHARED)
	$(COMPILE_TOOL) -O0 -o $@ $(filter %.c,$^) $(LDLIBS)
