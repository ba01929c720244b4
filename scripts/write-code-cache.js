// node scripts/write-code-cache.js CACHE ARGUMENTS…: runs the command once, and adds what V8 compiled to that code cache.
import { resolve } from "node:path";
import v8 from "node:v8";
import { loadScript } from "./load-script.js";

// A cache is good only under the flags that it is made with.
v8.setFlagsFromString = () => undefined;
const [cacheName] = process.argv.splice(2, 1);
const script = loadScript(resolve("dist/gdprove.js"), cacheName, (writeCache) => process.on("exit", writeCache));
if (cacheName === "full") script.worker();
script.runCommand();
