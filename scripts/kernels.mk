.PHONY: kernels

kernels: build/kernels.wasm ## Compile the WebAssembly SIMD kernels that the benchmarks use

build/kernels.wasm: $(wildcard bench/kernels/*) $(INSTALLED)
	npx tsx bench/kernels/build.ts $@
