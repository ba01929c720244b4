.PHONY: test-slurm

test-slurm: build ## Run a batch on a one-node Slurm cluster on loopback (Debian: slurmctld slurmd slurm-client munge)
	scripts/with-slurm.sh npx vitest run test/batch/slurm-cluster.test.ts
