# The book's tools, described in docs/writing.md. Another tool joins `make docs` by adding its
# generator as a prerequisite of docs-generated.
COMMANDS += update docs docs-generated docs-check docs-replay docs-test
BOOK = python3 scripts/book/book.py

# With -k, since one thing that no longer applies should not hide the next.
update:
	@$(WITH_MAKE) sh -c '"$$MAKE" -s -k docs exercise-edits stale-recordings'

docs: $(if $(PAGE),,docs-generated)
	@$(BOOK) fill $(PAGE)

docs-generated:

docs-check:
	@$(BOOK) check $(PAGE)

docs-replay:
	@$(BOOK) replay $(if $(LINE),--line $(LINE)) $(if $(SHOW),--show) $(PAGE)

docs-test:
	@python3 -m unittest discover -s scripts/book
