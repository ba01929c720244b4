import { host } from "#host";
import type { Budget } from "../base/budget.js";
import { InputFault, messageOf } from "../base/errors.js";
import type { Task } from "../base/task.js";
import type { FileSystem } from "../host/host.js";
import { gunzipped, isGzip } from "./gzip.js";
import { Input, cited } from "./input.js";
import { MAX_INCLUDES, MAX_INPUT_BYTES } from "./limits.js";

export interface IncludedFile {
  /** For messages, and as the base of its own includes. */
  path: string;
  realPath: string;
}

/** Makes the error for a message, with the place of the `include` directive. */
type IncludeFaultMaker = (message: string) => Error;

/** Finds and loads the files that one problem includes. */
export class Includes {
  private count = 0;
  private bytesRead: number;

  constructor(
    /** Only files under these folders may be included. If this is undefined, any file may. */
    private readonly roots: readonly string[] | undefined,
    private readonly problem: Input,
    private readonly budget: Budget,
  ) {
    this.bytesRead = problem.bytes.length;
  }

  /** Looks beside the including file, then under `$TPTP`. A text without a file looks in the allowed folders too. */
  find(name: string, includer: string | undefined, fail: IncludeFaultMaker): IncludedFile {
    const { roots } = this;
    const files = filesFor(name, fail);
    if (++this.count > MAX_INCLUDES) throw fail(`the problem has more than ${MAX_INCLUDES} includes`);
    if (roots?.length === 0) throw fail(`cannot include ${cited(name, 300)}: no folder is open to includes`);
    const nearby = includer === undefined ? [...(roots ?? []), "."] : [files.folderOf(includer)];
    const library = files.tptpFolder();
    const folders = library ? [...nearby, library] : nearby;
    const paths = files.isAbsolute(name) ? [name] : folders.map((folder) => files.join(folder, name));
    // A library that was compressed file by file still names its files as before.
    for (const path of [...paths, ...paths.map((plain) => `${plain}.gz`)]) {
      const realPath = files.realPath(path);
      if (realPath !== undefined && isAllowed(files, realPath, roots)) return { path, realPath };
    }
    // A forbidden file gets the words of a missing one, so that the message does not tell whether it exists.
    const where = roots
      ? " in the folders that are open to includes"
      : files.isAbsolute(name)
        ? ""
        : ` in ${folders.join(" or ")}${library ? "" : ", and $TPTP is not set"}`;
    throw fail(`cannot find the included file ${cited(name, 300)}${where}`);
  }

  *load({ path, realPath }: IncludedFile, fail: IncludeFaultMaker): Task<Input> {
    const files = filesFor(path, fail);
    const unreadable = (error: unknown): Error =>
      fail(`cannot read the included file ${cited(path, 300)}: ${messageOf(error)}`);
    const size = orThrow(() => files.sizeOf(realPath), unreadable);
    if (size === undefined) throw fail(`cannot include ${cited(path, 300)}: it is not a regular file`);
    const room = MAX_INPUT_BYTES - this.bytesRead;
    if (size > room) throw fail(`with its includes, the problem is larger than ${MAX_INPUT_BYTES / 2 ** 20} MB`);
    this.budget.reserve(size);
    const stored = orThrow(() => files.read(realPath), unreadable);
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
  const { files } = host;
  const fail = (cause: string): InputFault =>
    new InputFault("InputError", `cannot read ${cited(path, 300)}: ${cause}`, { file: path });
  if (!files) throw fail("a browser has no files to read");
  if (includeRoots?.length === 0) throw fail("no folder is open to includes");
  const folders = files.isAbsolute(path) ? [] : (includeRoots ?? []);
  const found = includeRoots
    ? [path, ...folders.map((folder) => files.join(folder, path))]
        .map(realPathOf)
        .find((realPath) => realPath !== undefined && isAllowed(files, realPath, includeRoots))
    : path;
  // A forbidden file gets the words of a missing one, so that the message does not tell whether it exists.
  if (found === undefined) throw fail("no such file in the folders that are open to includes");
  const unreadable = (error: unknown): Error => fail(files.causeOf(error));
  const size = orThrow(() => files.sizeOf(found), unreadable);
  if (size === undefined) throw fail("it is not a regular file");
  if (size > MAX_INPUT_BYTES) throw fail(`it is larger than ${MAX_INPUT_BYTES / 2 ** 20} MB`);
  return orThrow(() => files.read(found), unreadable);
}

export function realPathOf(path: string): string | undefined {
  return host.files?.realPath(path);
}

function filesFor(name: string, fail: IncludeFaultMaker): FileSystem {
  if (host.files) return host.files;
  throw fail(`cannot include ${cited(name, 300)}: a browser has no files to read, so put its text in the problem`);
}

function isAllowed(files: FileSystem, realPath: string, roots: readonly string[] | undefined): boolean {
  if (!roots) return true;
  return roots.map(realPathOf).some((folder) => folder !== undefined && files.isUnder(realPath, folder));
}

function orThrow<T>(action: () => T, faultOf: (error: unknown) => Error): T {
  try {
    return action();
  } catch (error) {
    throw faultOf(error);
  }
}
