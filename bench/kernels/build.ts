// Compiles kernels.as to the given file: tsx bench/kernels/build.ts OUTPUT.wasm
import asc from "assemblyscript/asc";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { MEMORY_PAGES } from "./kernels.js";

const output = process.argv[2];
const { error, stderr, binary } = await asc.compileString(
  readFileSync(new URL("kernels.as", import.meta.url), "utf8"),
  {
    optimizeLevel: 3,
    runtime: "stub",
    noAssert: true,
    enable: ["simd", "threads"],
    importMemory: true,
    sharedMemory: true,
    maximumMemory: MEMORY_PAGES,
  },
);
if (error || !binary) throw new Error(`the kernels do not compile:\n${stderr.toString()}`);
mkdirSync(dirname(output), { recursive: true });
writeFileSync(output, binary);
