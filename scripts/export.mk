.PHONY: cross-check

cross-check: build ## Compare our verdicts with z3, cadical and eprover (on the PATH; see install-peers) on RUNS random problems
	npx tsx test/families/goedel/export/cross-check.ts $(RUNS)
