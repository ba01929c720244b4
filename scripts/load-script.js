/**
 * Runs gdprove.script in the folder of a module, and returns its exports. There are two code caches: `brief` has the code
 * of a trivial run, and `full` that of real searches, which takes longer to read. `onCompiled` gets a function that
 * writes the cache anew.
 */
export function loadScript(modulePath, cacheName, onCompiled) {
  const { existsSync, readFileSync, statSync, writeFileSync } = process.getBuiltinModule("node:fs");
  const { Script } = process.getBuiltinModule("node:vm");
  const filename = process.getBuiltinModule("node:path").join(modulePath, "../gdprove.script");
  const cacheFile = filename.replace(/script$/, `${cacheName}.cache`);

  // V8 accepts a cache from any Node with its own version, and then crashes. So the first line names the exact build.
  const binary = existsSync(process.execPath) ? statSync(process.execPath) : undefined;
  const identity = [process.platform, process.arch, process.versions, binary?.size, Math.floor(binary?.mtimeMs / 1000)];
  const build = Buffer.from(`${JSON.stringify(identity)}\n`);
  const cache = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
  const cachedData = cache?.subarray(0, build.length).equals(build) ? cache.subarray(build.length) : undefined;

  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  onCompiled?.(() => writeFileSync(cacheFile, Buffer.concat([build, script.createCachedData()])), script);
  const module = { exports: {} };
  script.runInThisContext()(module, process.getBuiltinModule("node:module").createRequire(modulePath), modulePath);
  return module.exports;
}
