.PHONY: schema

schema: $(INSTALLED) ## Regenerate src/store/generated from schema/*.fbs
	node scripts/schema.js
