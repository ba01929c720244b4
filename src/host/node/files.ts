import { readFileSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import type { FileSystem } from "../host.js";
import { causeOf } from "./file-faults.js";
import { realPath, systemPath } from "./paths.js";

export const files: FileSystem = {
  tptpFolder: () => process.env.TPTP || undefined,
  isAbsolute,
  join,
  folderOf: dirname,
  relative: (folder, path) => relative(folder, path).replaceAll(sep, "/"),
  nameOf: basename,
  realPath(path) {
    try {
      return realPath(path);
    } catch {
      return undefined;
    }
  },
  isUnder: (path, folder) => path.startsWith(folder.endsWith(sep) ? folder : folder + sep),
  sizeOf(path) {
    const stats = statSync(systemPath(path));
    return stats.isFile() ? stats.size : undefined;
  },
  read: (path) => readFileSync(systemPath(path)),
  causeOf,
};
