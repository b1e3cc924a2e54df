# The site, the EPUB and the PDF, described in docs/writing.md.
COMMANDS += site epub pdf test-editions test-site editions-test-tools

# Debian's modules are installed for the system's interpreter, which may not be first in PATH.
EDITIONS_PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
RUN_EDITIONS = PYTHONPATH='$(CURDIR)/scripts/book:$(CURDIR)/scripts/editions' $(EDITIONS_PYTHON)

site epub pdf:
	@command -v $(EDITIONS_PYTHON) >/dev/null || { echo "make $@ needs Python 3: apt install python3" >&2; exit 1; }
	@$(RUN_EDITIONS) scripts/editions/editions.py $@

site: build/viewer/index.html

test-editions: editions-test-tools pdf test-site epub
	@$(RUN_EDITIONS) -m unittest discover -s scripts/editions/tests

test-site: editions-test-tools site web-tools
	@node --test scripts/editions/tests/site.mjs

editions-test-tools:
	@sh scripts/editions/tests/needs.sh $(EDITIONS_PYTHON)
