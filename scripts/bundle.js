// Bundles src/ into dist/.
import { build } from "esbuild";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { writeCodeCaches } from "./code-caches.js";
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
 * Loading many modules, or parsing one large one, takes longer than Node's own start. So the command and the pool's
 * threads run one script with V8's code cache, each behind a small module. Each part and package in the script is set
 * up when it is first imported.
 */
async function buildScript() {
  const outfile = "dist/gdprove.script";
  const contents = `
    export const runCommand = () => require("./src/cli/main.ts");
    export const worker = () => require("./src/families/worker.ts").default;`;
  await build({
    ...common,
    stdin: { contents, resolveDir: "." },
    outfile,
    format: "cjs",
    minifyWhitespace: true,
    minifyIdentifiers: true,
    // A raw template could not be written in ASCII.
    supported: { "dynamic-import": false, "template-literal": false },
    banner: { js: '(function (module, require, modulePath) { "use strict";' },
    footer: { js: "})" },
    define: { ...common.define, "import.meta.url": "modulePath" },
    // These packages are imported at the start, and finding them there would take longer than running them.
    alias: {
      commander: "./node_modules/commander/index.js",
      "fastest-levenshtein": "./node_modules/fastest-levenshtein/esm/mod.js",
    },
    plugins: [lazyChildProcess],
  });
  // Only regular expressions still hold other characters than ASCII. Without them the script needs no decoding.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(outfile, readFileSync(outfile, "utf8").replace(/[\x80-\uffff]/g, escaped));
  const loader = readFileSync("scripts/load-script.js", "utf8").replace("export ", "");
  const command = readFileSync("scripts/start-command.js", "utf8").replace(/^import .*\n/m, "");
  writeFileSync("dist/gdprove.js", `${command}\n${loader}`, { mode: 0o755 });
  // The installed command is the same as CommonJS, which spares Node the start of its loader of ES modules.
  writeFileSync("dist/gdprove.cjs", `${command.replace("import.meta.filename", "__filename")}\n${loader}`, {
    mode: 0o755,
  });
  // Piscina loads this by `require`. Node aborts if the process ends while a thread does that to an ES module.
  writeFileSync("dist/portfolio-worker.cjs", `module.exports = loadScript(__filename, "full").worker();\n\n${loader}`);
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
await buildScript();
await writeCodeCaches();
