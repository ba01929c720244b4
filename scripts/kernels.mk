.PHONY: kernels

kernels: build/kernels.wasm ## Compile the WebAssembly SIMD kernels that the benchmarks use

build/kernels.wasm: bench/kernels.as scripts/kernels.js $(INSTALLED)
	node scripts/kernels.js $@
