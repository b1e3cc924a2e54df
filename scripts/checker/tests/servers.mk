# The servers that traps.txt names, apart from faulty-server.
FAULTY := scripts/checker/tests/faulty
FAULTY_SHARED := $(FAULTY)_setup.c scripts/common/clock.c scripts/common/clock.h \
    $(wildcard $(FAULTY)_*.h) build/flags

build/faulty-threads: $(FAULTY)_threads.c $(FAULTY_SHARED)
	$(COMPILE_TOOL) -o $@ $(filter %.c,$^) $(LDLIBS)

build/faulty-reactor: $(FAULTY)_reactor.c $(FAULTY)_loop.c $(FAULTY)_redis.c $(FAULTY_SHARED)
	$(COMPILE_TOOL) -o $@ $(filter %.c,$^) $(LDLIBS)

FAULTY_SERVERS += build/faulty-threads build/faulty-reactor
