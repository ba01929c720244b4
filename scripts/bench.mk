.PHONY: bench

bench: build kernels ## Run every benchmark suite, or those in SUITES="rgd growth"
	npx tsx bench/run.ts $(SUITES)
