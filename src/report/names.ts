import { parse } from "node:path";
import { printable } from "../batch/files.js";

/** The names of files without their extensions. Namesakes get their paths, less the folders that they share. */
export function shortNames(files: readonly string[]): string[] {
  return files.map((file) => {
    const namesakes = files.filter((other) => parse(other).name === parse(file).name);
    return namesakes.length === 1 ? parse(file).name : file.slice(sharedFolder(namesakes).length);
  });
}

/** The folder that all these paths start with, and its last separator. */
export function sharedFolder(paths: readonly string[]): string {
  const folderOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
  return paths.reduce((shared, path) => {
    while (!path.startsWith(shared)) shared = folderOf(shared.slice(0, -1));
    return shared;
  }, folderOf(paths[0]));
}

/** A printable name of at most so many characters. Its middle goes, since paths and names mostly differ at their ends. */
export function abridged(name: string, most: number): string {
  const characters = [...printable(name)];
  if (characters.length <= most) return characters.join("");
  const head = Math.floor((most - 1) / 2);
  return `${characters.slice(0, head).join("")}…${characters.slice(head + 1 - most).join("")}`;
}
