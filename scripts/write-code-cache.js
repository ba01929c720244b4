// node scripts/write-code-cache.js MODULE ARGUMENTS…: runs the module's script once, and keeps what V8 compiled meanwhile.
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { loadScript } from "./load-script.js";

const [module] = process.argv.splice(2, 1);
loadScript(pathToFileURL(module).href, (script, cacheFile) => {
  process.on("exit", () => writeFileSync(cacheFile, script.createCachedData()));
});
