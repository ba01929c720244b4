.PHONY: schema

schema: $(INSTALLED) ## Regenerate src/solvers/store/generated from schema/*.fbs, and the options in schema/protocol.json
	node scripts/schema.js
	npx tsx scripts/protocol-schema.ts
	npx prettier --write --log-level warn schema
