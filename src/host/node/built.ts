import { Unavailable } from "../../base/errors.js";

/**
 * The path of a file in dist/. Workers need built JavaScript, whether the caller is built or not.
 * Throws `Unavailable` where a bundler has taken the library out of its package.
 */
export function builtFile(name: string): string {
  try {
    return requireHere().resolve(`#dist/${name}`);
  } catch {
    throw new Unavailable(`gdprove's file dist/${name} was not found`);
  }
}

/** Loads a package that works only from its own folder. Bundlers do not see this import, and so leave it out. */
export function installedPackage<Exports>(name: string): Exports {
  return requireHere()(name) as Exports;
}

function requireHere(): NodeJS.Require {
  return process.getBuiltinModule("node:module").createRequire(import.meta.url);
}
