# The viewer, described in docs/viewer.md.
COMMANDS += viewer recordings stale-recordings test-viewer bench-viewer
COMMANDS_WITH_ARGUMENT += view
VIEW_PORT ?= 8090
RECORD = python3 scripts/viewer/recorder/record.py
RECORDED_STAGES = $(addprefix stage-,$(filter-out 01-% 02-%,$(STAGES)))

viewer: build/viewer/index.html
	@echo "Open build/viewer/index.html in a browser"

build/viewer/index.html: FORCE
	@mkdir -p $(@D)
	@LC_ALL=C sh scripts/viewer/bundle.sh >$@.$$$$ && mv $@.$$$$ $@

# A make of its own does the building, since to a stage's Makefile FLAGS means the compiler's.
view:
	$(if $(filter 01-% 02-%,$(STAGE)),$(error Stages 1 and 2 have no loop to watch. Try 'make view 3'))
	@$(WITH_MAKE) sh -c '"$$MAKE" -s $(if $(SERVER),,stage-$(STAGE)) build/viewer/index.html build/feeder'
	@exec build/feeder $(VIEW_PORT) build/viewer/index.html $(or $(SERVER),$(STAGE)/server) --trace $(FLAGS)

06-redis-loop/libae.a: FORCE
	@$(MAKE) -s -C 06-redis-loop libae.a

build/feeder: $(wildcard scripts/viewer/feeder/*.[ch]) 06-redis-loop/libae.a build/flags
	$(COMPILE_TOOL) $(SANITIZERS) -I06-redis-loop/ae -o $@ $(filter %.c %.a,$^) $(LDLIBS)

recordings: $(RECORDED_STAGES)
	@$(RECORD) make $(ONLY)

stale-recordings: $(RECORDED_STAGES)
	@$(RECORD) update

test-viewer: $(RECORDED_STAGES) web-tools
	@$(MAKE) -s build/viewer/index.html build/feeder
	@$(RECORD) check
	@$(WITH_MAKE) node --test --test-concurrency=2 scripts/viewer/tests/*.test.mjs

bench-viewer: stage-06-redis-loop build/viewer/index.html web-tools
	@node scripts/viewer/tests/bench.mjs
