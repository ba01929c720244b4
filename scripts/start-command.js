#!/usr/bin/env node
import { loadScript } from "./load-script.js";

const TRIVIAL_BYTES = 2048;

if (!process.getBuiltinModule) {
  console.error(`gdprove does not run on Node ${process.versions.node}: use 20.19 or a later 20, or 22.12 or later`);
  process.exit(2);
}
const { existsSync, statSync } = process.getBuiltinModule("node:fs");
const hasRealInput = process.argv.slice(2, 10).some((word) => existsSync(word) && statSync(word).size > TRIVIAL_BYTES);
loadScript(import.meta.filename, hasRealInput ? "full" : "brief").runCommand();
