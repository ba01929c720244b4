import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readNamedFile } from "../../src/syntax/includes.js";
import { MAX_INPUT_BYTES } from "../../src/syntax/limits.js";
import { scratchFolder } from "../support/command.js";

const read = (path: string, roots?: string[]) => new TextDecoder().decode(readNamedFile(path, roots));

test("a named file must be a regular one within the limit on size", () => {
  const folder = scratchFolder({ small: "text", large: "" });
  truncateSync(join(folder, "large"), MAX_INPUT_BYTES + 1);
  expect(read(join(folder, "small"))).toBe("text");
  expect(() => read(join(folder, "large"))).toThrow("larger than 500 MB");
  expect(() => read(join(folder, "missing"))).toThrow("no such file or folder");
  expect(() => read(folder)).toThrow("not a regular file");
});

test("a named file outside the open folders gets the words of a missing one", () => {
  const folder = scratchFolder({ "open/a": "text", "opener/b": "" });
  const roots = [join(folder, "open")];
  symlinkSync(join(folder, "opener/b"), join(folder, "open/link"));
  expect([read("a", roots), read(join(folder, "open/a"), roots)]).toEqual(["text", "text"]);
  for (const path of ["missing", "link", "../opener/b", join(folder, "opener/b")]) {
    expect(() => read(path, roots)).toThrow("no such file in the folders that are open");
  }
  expect(() => read(join(folder, "open/a"), [])).toThrow("no folder is open");
});
