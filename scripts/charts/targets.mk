# The charts and tables of docs/performance.md. They join the book's targets.
COMMANDS += charts charts-check charts-test

docs-generated: charts
docs-check: $(if $(PAGE),,charts-check)
docs-test: charts-test

charts:
	@python3 scripts/charts/charts.py

charts-check:
	@python3 scripts/charts/charts.py --check

charts-test:
	@python3 -m unittest discover -s scripts/charts
