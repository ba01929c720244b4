// Builds dist/solver.wasm from the compiled classes of src/solvers.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";

const CACHE = "build/webassembly";
const OPTIONS =
  "-O3 --runtime stub --noAssert --use abort= --enable simd,threads --importMemory --sharedMemory --maximumMemory 65535 --memoryBase 1024";
/** These have no `.ts` ending, since TypeScript's tools cannot read them. */
const ASSEMBLY_SCRIPT = ["src/solvers/compiled/prelude.as", "src/solvers/order/matrix.as"];
const CLASSES = Object.entries({
  "sat/core": "arena watches core database activity-heap recency-queue branching analysis restarts search",
  "sat/inprocessing": "occurrences elimination",
  "sat/lookahead": "literal-scores top-scores probing",
  "sat/local-search": "dice clause-set weighted-clauses",
  order: "graph matrix path-finder closure",
  "order/walk": "placement slide push order-walk",
}).flatMap(([folder, names]) => names.split(" ").map((name) => `src/solvers/${folder}/${name}.ts`));
const IMPLEMENTATIONS = { TheoryPropagator: "TransitiveClosure" };
const TOOLS = ["scripts/webassembly.js", "scripts/compile-classes.js", "package-lock.json"];

/** Compiling takes seconds, so the module is kept for as long as its inputs stay the same. */
export async function buildWebAssembly() {
  const hash = createHash("sha256");
  for (const file of [...ASSEMBLY_SCRIPT, ...CLASSES, ...TOOLS]) hash.update(readFileSync(file));
  const kept = `${CACHE}/${hash.digest("hex").slice(0, 16)}.wasm`;
  if (!existsSync(kept)) {
    const { source, layouts } = (await import("./compile-classes.js")).translateClasses(CLASSES, IMPLEMENTATIONS);
    const module = await compile(ASSEMBLY_SCRIPT.map((file) => readFileSync(file, "utf8")).join("\n") + source);
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(kept, Buffer.concat([module, customSection("notes", JSON.stringify(layouts))]));
  }
  copyFileSync(kept, "dist/solver.wasm");
}

async function compile(source) {
  const { main } = await import("assemblyscript/asc");
  let module;
  const { error, stderr } = await main(["module.ts", "-o", "module.wasm", ...OPTIONS.split(" ")], {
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
