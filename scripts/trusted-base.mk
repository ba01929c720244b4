.PHONY: trusted-base

trusted-base: $(INSTALLED) ## Measure the code that a check of a certificate trusts, for docs/guide/certificates.md
	npx tsx scripts/trusted-base.ts
	npx prettier --write --log-level warn docs/guide/certificates.md
