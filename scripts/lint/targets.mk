COMMANDS += lint

lint: stage-06-redis-loop web-tools
	@sh scripts/lint/lint.sh
