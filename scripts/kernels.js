// Compiles bench/kernels.as to WebAssembly: node scripts/kernels.js OUTPUT.wasm
import asc from "assemblyscript/asc";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

const output = process.argv[2];
const { error, stderr, binary } = await asc.compileString(readFileSync("bench/kernels.as", "utf8"), {
  optimizeLevel: 3,
  runtime: "stub",
  noAssert: true,
  enable: ["simd", "threads"],
  importMemory: true,
  sharedMemory: true,
  maximumMemory: 65536,
});
if (error) throw new Error(`the kernels do not compile:\n${stderr.toString()}`);
mkdirSync(dirname(output), { recursive: true });
writeFileSync(output, binary);
