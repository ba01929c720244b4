// Builds the WebAssembly modules of dist/.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";

const CACHE = "build/webassembly";
const OPTIONS = "-O3 --runtime stub --noAssert --enable simd,threads --importMemory --sharedMemory --use abort=";
const SOLVER_CLASSES = [
  ...[
    "arena",
    "watches",
    "core",
    "database",
    "activity-heap",
    "recency-queue",
    "branching",
    "analysis",
    "restarts",
    "search",
  ].map((name) => `src/solvers/sat/core/${name}.ts`),
];

export async function buildWebAssembly() {
  // These sources have no `.ts` ending, since TypeScript's tools cannot read them.
  const matrix = "src/solvers/order/matrix-kernel.as";
  const prelude = "src/solvers/compiled/prelude.as";
  await build("matrix-kernel", [matrix], () => compile(readFileSync(matrix, "utf8"), "--maximumMemory 16384"));
  await build("solver", [prelude, ...SOLVER_CLASSES, "scripts/compile-classes.js"], async () => {
    const { source, layouts } = (await import("./compile-classes.js")).translateClasses(SOLVER_CLASSES);
    const module = await compile(readFileSync(prelude, "utf8") + source, "--maximumMemory 65535 --memoryBase 1024");
    return Buffer.concat([module, customSection("notes", JSON.stringify(layouts))]);
  });
}

/** Compiling takes seconds, so a module is kept for as long as its inputs stay the same. */
async function build(name, inputs, make) {
  const hash = createHash("sha256");
  for (const file of [...inputs, "scripts/webassembly.js", "package-lock.json"]) hash.update(readFileSync(file));
  const kept = `${CACHE}/${name}-${hash.digest("hex").slice(0, 16)}.wasm`;
  if (!existsSync(kept)) {
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(kept, await make());
  }
  copyFileSync(kept, `dist/${name}.wasm`);
}

async function compile(source, options) {
  const { main } = await import("assemblyscript/asc");
  let module;
  const { error, stderr } = await main(["module.ts", "-o", "module.wasm", ...`${OPTIONS} ${options}`.split(" ")], {
    readFile: (file) => (file === "module.ts" ? source : null),
    writeFile: (_, bytes) => void (module = bytes),
  });
  if (error) throw new Error(stderr.toString());
  return module;
}

function customSection(name, text) {
  const sized = (bytes) => Buffer.concat([Buffer.from(leb128(bytes.length)), bytes]);
  return Buffer.concat([Buffer.of(0), sized(Buffer.concat([sized(Buffer.from(name)), Buffer.from(text)]))]);
}

function leb128(number) {
  return number < 128 ? [number] : [128 | (number & 127), ...leb128(number >> 7)];
}
