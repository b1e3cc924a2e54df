# The book's tools, described in docs/writing.md. Another tool joins `make docs` by adding its
# generator as a prerequisite of docs-generated.
COMMANDS += docs docs-generated docs-check docs-replay docs-test
BOOK = python3 scripts/book/book.py

## make docs [PAGE=path]: fill in the book's listings, steps and charts
docs: $(if $(PAGE),,docs-generated)
	@$(BOOK) fill $(PAGE)

docs-generated:

## make docs-check [PAGE=path]: find stale listings, unexplained changes and dead links
docs-check:
	@$(BOOK) check $(PAGE)

## make docs-replay [PAGE=path]: run the book's experiments and compare their output
docs-replay:
	@$(BOOK) replay $(if $(LINE),--line $(LINE)) $(if $(SHOW),--show) $(PAGE)

docs-test:
	@python3 -m unittest discover -s scripts/book
