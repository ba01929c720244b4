declare global {
  /** Tests set this. The build defines it as false, and so removes each `if (globalThis.CHECKS_INVARIANTS) …`. */
  var CHECKS_INVARIANTS: boolean | undefined;
}

/** States what the code around it relies on. Call it under `if (globalThis.CHECKS_INVARIANTS)`. */
export function invariant(holds: boolean, statement: string): void {
  if (!holds) throw new Error(`broken invariant: ${statement}`);
}
