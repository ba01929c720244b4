import { createRequire } from "node:module";

/** The path of a file in dist/. Workers need built JavaScript, whether the caller is bundled or not. */
export function builtFile(name: string): string {
  return createRequire(import.meta.url).resolve(`#dist/${name}`);
}
