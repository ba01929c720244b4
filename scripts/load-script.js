/** Runs the script beside a module and returns its exports. V8 ignores a code cache that another version of it made. */
export function loadScript(moduleUrl, onCompiled) {
  const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
  const { Script } = process.getBuiltinModule("node:vm");
  const stem = process.getBuiltinModule("node:url").fileURLToPath(moduleUrl).replace(/\.js$/, "");
  const cachedData = existsSync(`${stem}.cache`) ? readFileSync(`${stem}.cache`) : undefined;
  const script = new Script(readFileSync(`${stem}.script`, "utf8"), { filename: `${stem}.script`, cachedData });
  onCompiled?.(script, `${stem}.cache`);
  const module = { exports: {} };
  script.runInThisContext()(module, process.getBuiltinModule("node:module").createRequire(moduleUrl), moduleUrl);
  return module.exports;
}
