# What is made from the code and the pages: see docs/maintaining.md.
COMMANDS += update docs docs-generated docs-check docs-replay charts charts-check
COMMANDS += exercise-lists exercise-lists-check exercise-edits recordings stale-recordings
COMMANDS += site epub pdf publish dist lint web-tools
include scripts/author/bench/targets.mk

# With -k, since one thing that no longer applies should not hide the next.
update:
	@$(WITH_MAKE) sh -c '"$$MAKE" -s -k docs exercise-edits fault-edits stale-recordings'

# Debian's modules are installed for the system's interpreter, which may not be first in PATH.
DEBIAN_PYTHON := $(firstword $(wildcard /usr/bin/python3) python3)
BOOK_PYTHON ?= $(DEBIAN_PYTHON)
BOOK_TOOL = sh scripts/author/needs.sh $@ $(BOOK_PYTHON) && $(BOOK_PYTHON) scripts/author/book/book.py
docs: $(if $(PAGE),,docs-generated)
	@$(BOOK_TOOL) fill $(PAGE)

docs-check: $(if $(PAGE),,charts-check)
	@$(BOOK_TOOL) check $(PAGE)

docs-replay:
	@$(BOOK_TOOL) replay $(if $(LINE),--line $(LINE)) $(if $(SHOW),--show) $(PAGE)

docs-generated: charts

charts charts-check:
	@python3 scripts/author/charts/charts.py $(if $(findstring check,$@),--check)

exercise-lists exercise-lists-check:
	@$(BOOK_TOOL) $(if $(findstring check,$@),check,fill) $(STAGES)

exercise-edits:
	@sh scripts/author/exercise-edits.sh

RECORD = python3 scripts/author/recorder/record.py
RECORDED_STAGES = $(addprefix stage-,$(STAGES))
recordings: $(RECORDED_STAGES)
	@$(MAKE) -s build/feeder
	@$(RECORD) make $(ONLY)

stale-recordings: $(RECORDED_STAGES)
	@$(MAKE) -s build/feeder
	@$(RECORD) update

EDITIONS_PYTHON ?= $(BOOK_PYTHON)
WITH_BOOK_MODULES = PYTHONPATH='$(CURDIR)/scripts/author/book:$(CURDIR)/scripts/author/charts:$(CURDIR)/scripts/author/editions'
site publish: build/viewer/index.html
site epub pdf publish:
	@sh scripts/author/needs.sh $@ $(EDITIONS_PYTHON)
	@$(WITH_BOOK_MODULES) $(EDITIONS_PYTHON) scripts/author/editions/editions.py $@

dist:
	@sh scripts/common/dist.sh build-the-redis-event-loop

lint: stage-06-redis-loop web-tools
	@sh scripts/author/lint/lint.sh

# The npm packages that lint JavaScript and drive Chromium.
web-tools: scripts/author/web/node_modules/.package-lock.json
scripts/author/web/node_modules/.package-lock.json: scripts/author/web/package-lock.json
	cd scripts/author/web && npm ci
