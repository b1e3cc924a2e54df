# The npm packages that check the viewer and the site. A target that needs them depends on web-tools.
COMMANDS += web-tools

web-tools: scripts/web/node_modules/.package-lock.json

scripts/web/node_modules/.package-lock.json: scripts/web/package-lock.json
	cd scripts/web && npm ci
