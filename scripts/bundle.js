// Bundles src/ into dist/.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildWebAssembly } from "./webassembly.js";

// The entries of threads and child processes.
const workers = Object.fromEntries(
  ["render", "serve", "batch"].map((folder) => [`${folder}-worker`, `src/${folder}/worker.ts`]),
);

const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
  // Together these remove the assertions of src/base/invariant.ts.
  define: { "globalThis.CHECKS_INVARIANTS": "false" },
  minifySyntax: true,
};

/** Commander needs Node's slow `child_process` only for commands that are separate programs, and we have none. */
const lazyChildProcess = {
  name: "lazy-child-process",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /node_modules.commander/.test(importer) ? { path, namespace: "lazy" } : undefined,
    );
    onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({
      contents: `exports.spawn = (...args) => process.getBuiltinModule("${path}").spawn(...args);`,
    }));
  },
};

/**
 * Loading many modules, or parsing one large one, takes longer than Node's own start. So what must start fast is one
 * script with V8's code cache, behind a small module. Each part and package in it is set up when it is first imported.
 */
async function buildScript(name, source, { before, after = "", warmUp }) {
  await build({
    ...common,
    entryPoints: [source],
    outfile: `dist/${name}.script`,
    format: "cjs",
    minifyWhitespace: true,
    minifyIdentifiers: true,
    // A raw template could not be written in ASCII.
    supported: { "dynamic-import": false, "template-literal": false },
    banner: { js: '(function (module, require, moduleUrl) { "use strict";' },
    footer: { js: "})" },
    define: { ...common.define, "import.meta.url": "moduleUrl" },
    // These packages are imported at the start, and finding them there would take longer than running them.
    alias: {
      commander: "./node_modules/commander/index.js",
      "fastest-levenshtein": "./node_modules/fastest-levenshtein/esm/mod.js",
    },
    plugins: [lazyChildProcess],
  });
  // Only regular expressions still hold other characters than ASCII. Without them the script needs no decoding.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(`dist/${name}.script`, readFileSync(`dist/${name}.script`, "utf8").replace(/[\x80-\uffff]/g, escaped));
  const loader = readFileSync("scripts/load-script.js", "utf8").replace("export ", "");
  writeFileSync(`dist/${name}.js`, `${before}loadScript(import.meta.url)${after};\n\n${loader}`, { mode: 0o755 });
  execFileSync(process.execPath, ["scripts/write-code-cache.js", `dist/${name}.js`, ...warmUp], {
    stdio: ["ignore", "ignore", "inherit"],
  });
}

rmSync("dist", { recursive: true, force: true });
await build({
  ...common,
  entryPoints: { index: "src/index.ts", ...workers },
  outdir: "dist",
  splitting: true,
  format: "esm",
});
// On this platform `#host` is the browser's.
await build({
  ...common,
  platform: "browser",
  target: "es2023",
  entryPoints: ["src/index.ts"],
  outdir: "dist/browser",
  splitting: true,
  format: "esm",
});
await buildWebAssembly();
await buildScript("portfolio-worker", "src/families/worker.ts", {
  before: "export default ",
  after: ".default",
  warmUp: [],
});
await buildScript("gdprove", "src/cli/main.ts", {
  before: "#!/usr/bin/env node\n",
  warmUp: ["-e", "a -> b | c, c & d -> e |- (a -> e) | ~(f <-> b)", "--threads", "1"],
});
