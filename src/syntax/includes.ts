import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, sep } from "node:path";
import type { Budget } from "../base/budget.js";
import { InputFault, messageOf } from "../base/errors.js";
import { causeOf } from "../base/file-faults.js";
import { pathOf, systemPath } from "../base/paths.js";
import type { Task } from "../base/task.js";
import { gunzipped, isGzip } from "./gzip.js";
import { Input, cited } from "./input.js";
import { MAX_INCLUDES, MAX_INPUT_BYTES } from "./limits.js";

export interface IncludedFile {
  /** For messages, and as the base of its own includes. */
  path: string;
  realPath: string;
}

type Fail = (message: string) => Error;

/** Finds and loads the files that one problem includes. */
export class Includes {
  private count = 0;
  private bytesRead: number;

  constructor(
    private readonly roots: readonly string[] | undefined,
    private readonly problem: Input,
    private readonly budget: Budget,
  ) {
    this.bytesRead = problem.bytes.length;
  }

  /** Looks beside the including file, then under `$TPTP`. A text without a file looks in the allowed folders too. */
  find(name: string, includer: string | undefined, fail: Fail): IncludedFile {
    const { roots } = this;
    if (++this.count > MAX_INCLUDES) throw fail(`the problem has more than ${MAX_INCLUDES} includes`);
    if (roots?.length === 0) throw fail(`cannot include ${cited(name, 300)}: no folder is open to includes`);
    const nearby = includer === undefined ? [...(roots ?? []), "."] : [dirname(includer)];
    const folders = process.env.TPTP ? [...nearby, process.env.TPTP] : nearby;
    const paths = isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name));
    // A library that was compressed file by file still names its files as before.
    for (const path of [...paths, ...paths.map((plain) => `${plain}.gz`)]) {
      const realPath = realPathOf(path);
      if (realPath !== undefined && isAllowed(realPath, roots)) return { path, realPath };
    }
    // A forbidden file gets the words of a missing one, so that the message does not tell whether it exists.
    const where = roots
      ? " in the folders that are open to includes"
      : isAbsolute(name)
        ? ""
        : ` in ${folders.join(" or ")}${process.env.TPTP ? "" : ", and $TPTP is not set"}`;
    throw fail(`cannot find the included file ${cited(name, 300)}${where}`);
  }

  *load({ path, realPath }: IncludedFile, fail: Fail): Task<Input> {
    const attempt = <T>(action: () => T): T => {
      try {
        return action();
      } catch (error) {
        throw fail(`cannot read the included file ${cited(path, 300)}: ${messageOf(error)}`);
      }
    };
    const stats = attempt(() => statSync(systemPath(realPath)));
    if (!stats.isFile()) throw fail(`cannot include ${cited(path, 300)}: it is not a regular file`);
    const room = MAX_INPUT_BYTES - this.bytesRead;
    if (stats.size > room) throw fail(`with its includes, the problem is larger than ${MAX_INPUT_BYTES / 2 ** 20} MB`);
    this.budget.reserve(stats.size);
    const stored = attempt(() => readFileSync(systemPath(realPath)));
    const bytes = isGzip(stored) ? yield* gunzipped(stored, path, this.budget, room) : stored;
    this.bytesRead += bytes.length;
    return new Input(bytes, path, this.problem.warnings);
  }
}

/**
 * The bytes of a file that an option names. It is guarded like an include: it must be a regular file within the limit
 * on the input's size, and lie under one of `includeRoots` if those are given. Throws `InputFault`.
 */
export function readNamedFile(path: string, includeRoots: readonly string[] | undefined): Uint8Array {
  const fail = (cause: string): InputFault =>
    new InputFault("InputError", `cannot read ${cited(path, 300)}: ${cause}`, { file: path });
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw fail(causeOf(error));
    }
  };
  if (includeRoots?.length === 0) throw fail("no folder is open to includes");
  const paths = isAbsolute(path) ? [path] : [path, ...(includeRoots ?? []).map((root) => join(root, path))];
  const found = includeRoots
    ? paths.map(realPathOf).find((realPath) => realPath !== undefined && isAllowed(realPath, includeRoots))
    : path;
  // A forbidden file gets the words of a missing one, so that the message does not tell whether it exists.
  if (found === undefined) throw fail("no such file in the folders that are open to includes");
  const stats = attempt(() => statSync(systemPath(found)));
  if (!stats.isFile()) throw fail("it is not a regular file");
  if (stats.size > MAX_INPUT_BYTES) throw fail(`it is larger than ${MAX_INPUT_BYTES / 2 ** 20} MB`);
  return attempt(() => readFileSync(systemPath(found)));
}

function isAllowed(realPath: string, roots: readonly string[] | undefined): boolean {
  if (!roots) return true;
  return roots.some((root) => {
    const folder = realPathOf(root);
    return folder !== undefined && realPath.startsWith(folder.endsWith(sep) ? folder : folder + sep);
  });
}

export function realPathOf(path: string): string | undefined {
  try {
    return pathOf(realpathSync.native(systemPath(path), "buffer"));
  } catch {
    return undefined;
  }
}
