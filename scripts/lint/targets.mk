COMMANDS += lint

## make lint: run the formatters, linters and type checks
lint:
	@sh scripts/lint/lint.sh
