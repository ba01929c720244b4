// Bundles src/ into dist/. Few files and lazy chunks keep start-up close to Node's own.
import { build } from "esbuild";
import { readdirSync, rmSync } from "node:fs";

// Every src/<folder>/worker.ts is the entry of a worker thread, built as dist/<folder>-worker.js.
const workers = readdirSync("src", { recursive: true })
  .map((path) => /^([a-z]+)[\\/]worker\.ts$/.exec(path)?.[1])
  .filter(Boolean)
  .map((folder) => [`${folder}-worker`, `src/${folder}/worker.ts`]);

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: { gdprove: "src/cli/main.ts", index: "src/index.ts", ...Object.fromEntries(workers) },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
});
