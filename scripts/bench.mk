.PHONY: bench bench-peers install-peers
DEBIAN_PEERS := z3 cvc5 cadical eprover

bench: build ## Run every benchmark suite, or those in SUITES="rgd growth"
	npx tsx bench/run.ts $(SUITES)

bench-peers: build install-peers ## Compare with other solvers: [PROBLEMS=folder] [TIMEOUT=10] [FLAGS=...]
	npx tsx bench/peers.ts $(PROBLEMS) --timeout $(or $(TIMEOUT),10) $(FLAGS)

# Each of these Debian packages has a program of its own name.
install-peers:
	@missing=$$(for peer in $(DEBIAN_PEERS); do command -v $$peer >/dev/null || printf '%s ' $$peer; done); \
	if [ -z "$$missing" ]; then :; \
	elif ! command -v apt-get >/dev/null; then echo "There is no apt-get to install these with: $$missing"; \
	else \
	  sudo=$$([ "$$(id -u)" = 0 ] || echo sudo); \
	  $$sudo apt-get update -qq && $$sudo apt-get install -y -qq --no-install-recommends $$missing; \
	fi
