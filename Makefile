.PHONY: run test build lint format clean
INSTALLED := node_modules/.package-lock.json

run: build ## Install, build and prove an example
	node dist/gdprove.js examples/peirce.gd

test: build ## Install, build and run the tests
	npm test

build: $(INSTALLED)
	npm run --silent build

lint: $(INSTALLED) ## Lint, check the formatting and the types
	npm run --silent lint
	npm run --silent typecheck

format: $(INSTALLED)
	npm run --silent format

clean:
	rm -rf dist build

$(INSTALLED): package-lock.json
	npm ci --ignore-scripts

include $(wildcard scripts/*.mk)
