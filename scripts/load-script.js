/** Runs the script beside a module and returns its exports. `onCompiled` gets a function that writes its code cache. */
export function loadScript(moduleUrl, onCompiled) {
  if (!process.getBuiltinModule) {
    console.error(`gdprove does not run on Node ${process.versions.node}: use 20.19 or a later 20, or 22.12 or later`);
    process.exit(2);
  }
  const { existsSync, readFileSync, statSync, writeFileSync } = process.getBuiltinModule("node:fs");
  const { Script } = process.getBuiltinModule("node:vm");
  const stem = process.getBuiltinModule("node:url").fileURLToPath(moduleUrl).replace(/\.js$/, "");

  // V8 accepts a cache from any Node with its own version, and then crashes. So the first line names the exact build.
  const binary = existsSync(process.execPath) ? statSync(process.execPath) : undefined;
  const identity = [process.platform, process.arch, process.versions, binary?.size, Math.floor(binary?.mtimeMs / 1000)];
  const build = Buffer.from(`${JSON.stringify(identity)}\n`);
  const cache = existsSync(`${stem}.cache`) ? readFileSync(`${stem}.cache`) : undefined;
  const cachedData = cache?.subarray(0, build.length).equals(build) ? cache.subarray(build.length) : undefined;

  const script = new Script(readFileSync(`${stem}.script`, "latin1"), { filename: `${stem}.script`, cachedData });
  onCompiled?.(() => writeFileSync(`${stem}.cache`, Buffer.concat([build, script.createCachedData()])), script);
  const module = { exports: {} };
  script.runInThisContext()(module, process.getBuiltinModule("node:module").createRequire(moduleUrl), moduleUrl);
  return module.exports;
}
