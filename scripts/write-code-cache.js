// node scripts/write-code-cache.js MODULE ARGUMENTS…: runs the module's script once, and keeps what V8 compiled meanwhile.
import { pathToFileURL } from "node:url";
import { loadScript } from "./load-script.js";

const [module] = process.argv.splice(2, 1);
loadScript(pathToFileURL(module).href, (writeCache) => process.on("exit", writeCache));
