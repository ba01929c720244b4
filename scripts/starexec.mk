.PHONY: starexec

starexec: build ## Build build/gdprove-starexec.tgz, with this machine's Node or the one in STAREXEC_NODE
	node scripts/starexec.js build/gdprove-starexec.tgz $(STAREXEC_NODE)
