import { pathOf } from "../host/node/paths.js";

/** The arguments that a process was given. Node replaces bytes that are not UTF-8, but Linux still has them. */
export function exactArguments(pid = process.pid): string[] {
  const args = process.argv.slice(2);
  if (!args.some((arg) => arg.includes("\ufffd"))) return args;
  try {
    const line = process.getBuiltinModule("node:fs").readFileSync(`/proc/${pid}/cmdline`, "latin1");
    const words = line.split("\0").slice(-args.length - 1, -1);
    const bytes = words.map((word) => Buffer.from(word, "latin1"));
    return args.map((arg, position) => (bytes[position]?.toString() === arg ? pathOf(bytes[position]) : arg));
  } catch {
    return args;
  }
}
