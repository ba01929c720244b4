.PHONY: cross-check

cross-check: build ## Compare our verdicts with z3, cadical and eprover on exports of RUNS random problems
	npx tsx test/families/goedel/export/cross-check.ts $(RUNS)
