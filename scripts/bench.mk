.PHONY: bench

bench: build ## Run every benchmark suite, or those in SUITES="rgd growth"
	npx tsx bench/run.ts $(SUITES)
