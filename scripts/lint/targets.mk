COMMANDS += lint

## make lint: run the formatters, linters and type checks
lint: stage-06-redis-loop web-tools
	@sh scripts/lint/lint.sh
