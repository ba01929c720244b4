/** Why a certificate is not accepted. */
export class Rejection extends Error {}

export function demand(condition: unknown, reason: string): asserts condition {
  if (!condition) throw new Rejection(reason);
}

export function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    throw new Rejection("a line is not JSON");
  }
}
