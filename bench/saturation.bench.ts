// Workers run built code. The calling thread must too, or it would be the slower one and flatter the speed-up.
import { build } from "esbuild";
import { fileURLToPath } from "node:url";

const bundle = new URL("../build/saturation-suite.js", import.meta.url);
await build({
  entryPoints: [fileURLToPath(new URL("saturation-suite.ts", import.meta.url))],
  outfile: fileURLToPath(bundle),
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
await import(bundle.href);
