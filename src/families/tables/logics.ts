import type { DeclaredConnective, Logic } from "../../formula/logic.js";

/** A truth value, as its position in the logic's `values`. */
export type ValueIndex = number;

/** A set of truth values, as a 32-bit integer: the value v is in it if the bit `1 << v` is set. */
export type ValueSet = number;

export interface TruthTable extends DeclaredConnective {
  /** The value for each tuple of arguments. The last argument varies fastest. */
  readonly entries: readonly ValueIndex[];
}

/** What defines a finite-valued logic. A formula holds if it has a designated value. */
export interface LogicalMatrix {
  /** The names of the truth values. */
  readonly values: readonly string[];
  readonly designated: ValueSet;
  readonly tables: readonly TruthTable[];
}

export interface TableLogic extends Logic, LogicalMatrix {
  readonly family: "tables";
}

/** As many as a `ValueSet` has bits. */
export const MAX_VALUES = 32;

export function allValues({ values }: LogicalMatrix): ValueSet {
  return (-1 >>> (MAX_VALUES - values.length)) | 0;
}

export function hasValue(set: ValueSet, value: ValueIndex): boolean {
  return (set & (1 << value)) !== 0;
}

export function valuesIn(set: ValueSet): ValueIndex[] {
  const members: ValueIndex[] = [];
  for (let rest = set; rest !== 0; rest &= rest - 1) members.push(31 - Math.clz32(rest & -rest));
  return members;
}

/** McCarthy's logic of computations that may fail: the value `e`, an error, wins if it is met first from the left. */
export function mccarthy(): TableLogic {
  const [t, f, e] = [0, 1, 2];
  const tables = [
    { name: "~", arity: 1, entries: [f, t, e] },
    { name: "&", arity: 2, entries: [t, f, e, f, f, f, e, e, e] },
    { name: "|", arity: 2, entries: [t, t, t, t, f, e, e, e, e] },
  ];
  return { ...logicOf({ values: ["t", "f", "e"], designated: 1 << t, tables }, ""), name: "mccarthy" };
}

/** The name is `stem#` and the start of the matrix's fingerprint, since a file of one name may hold different tables. */
export function logicOf(matrix: LogicalMatrix, stem: string): TableLogic {
  const print = fingerprint(matrix);
  const name = `${stem}#${print.slice(0, 8)}`;
  const language = {
    constants: 0,
    lacksModalities: `${name} has no possible worlds`,
    lacksAgents: `${name} has no agents`,
    connectives: matrix.tables.map((table) => ({ name: table.name, arity: table.arity })),
  };
  return { family: "tables", name, key: `tables#${print}`, language, ...matrix };
}

/** The 64-bit FNV-1a hash of a matrix, in hexadecimal. The order of the tables does not count. */
function fingerprint({ values, designated, tables }: LogicalMatrix): string {
  const rows = tables.map(({ name, entries }) => `${name} ${entries.join(" ")}`).sort();
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(JSON.stringify([values, designated, rows])))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16).padStart(16, "0");
}
