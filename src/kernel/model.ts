/** A countermodel, or a model of the premises. Truth values are exact fractions such as `"1/2"`. */
export interface Model {
  /** The value of each atom (at the root world, in a modal logic). A missing atom has the value 0. */
  values: Record<string, string>;
  /** The same model as a linear Kripke model, root first: the atoms that become true at each world. */
  worlds?: string[][];
  /** Set when no countermodel has fewer worlds. */
  least?: boolean;
  /** The individuals of a first-order model: `e0`, `e1`, … */
  domain?: string[];
  /** First-order function tables, as in `{"c": "e0", "f(e0)": "e1"}`. */
  functions?: Record<string, string>;
  /** The worlds and accessibility of a modal model. */
  frame?: ModalFrame;
}

/** Sets a key that a user chose: plain assignment would lose an atom named `__proto__`. */
export function setEntry<T>(table: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") table[key] = value;
  else Object.defineProperty(table, key, { value, enumerable: true, writable: true, configurable: true });
}

export function getEntry<T>(table: Record<string, T>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

/** What evaluating a problem in a model shows: why it is no countermodel, or else the value of the goal. */
export type Evaluation = { fault: string } | { fault?: undefined; goalValue: string };
