.PHONY: schema

schema: $(INSTALLED) ## Regenerate src/solvers/store/generated from schema/*.fbs
	node scripts/schema.js
