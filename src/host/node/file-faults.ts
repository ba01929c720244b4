import { InputFault, messageOf } from "../../base/errors.js";

/** Where the system's own words are obscure. */
const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  ENOSPC: "the disk is full",
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The words for an error, without Node's prefix and call name. */
export function causeOf(error: unknown): string {
  const { code = "", errno = 0 } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? process.getBuiltinModule("node:util").getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}

/** Such as "cannot read a.p: permission denied". */
export function accessFault(verb: string, file: string, error: unknown): InputFault {
  return new InputFault("InputError", `cannot ${verb} ${file}: ${causeOf(error)}`, { file });
}
