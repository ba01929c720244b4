/** An engine's own argument, for `--show`. All texts are plain Unicode; each renderer escapes them. */
export type Exhibit = Derivation | Diagram | Legend | Omitted | Several;

export type Form = "text" | "dot" | "svg" | "latex" | "latex-fragment";

/** What `--show` prints is a list of these, which each form renders in its own way. */
export type Section = Derivation | Diagram | Legend | Table | Plot | Omitted;

/** A table whose cells are formulas, names or values. */
export interface Table {
  kind: "table";
  title: string;
  /** Empty if the columns need no names. */
  head: string[];
  rows: Row[];
}

export interface Row {
  cells: string[];
  /** How far the first cell is indented. */
  depth?: number;
  /** Words in a last column. */
  note?: string;
  isMarked?: boolean;
}

/** A proof tree or graph. Parents come before the steps that use them, and the last step is the conclusion. */
export interface Derivation {
  kind: "derivation";
  title: string;
  steps: Step[];
  /** How many more lines the proof has, after these. */
  omittedSteps?: number;
  /** Numbered `lines` (the default), a proof `tree` with its root at the bottom, or a `tableau` with its root on top. */
  layout?: "lines" | "tree" | "tableau";
}

export interface Step {
  conclusion: string;
  rule: string;
  /** Positions in `steps`. */
  parents: number[];
  note?: string;
  /** How many blocks of suppositions are open. */
  depth?: number;
}

/** Says what the signs and rules of an argument mean. */
export interface Legend {
  kind: "legend";
  title: string;
  entries: Entry[];
}

/** A `sign` or the name of a `rule`, and then `words`, a `formula`, or both. */
export interface Entry {
  sign?: string;
  rule?: string;
  /** Formulas in it stand between backquotes, so it must hold no name from the problem. */
  words?: string;
  formula?: string;
}

/** A graph whose arrows point upwards where they can. */
export interface Diagram {
  kind: "diagram";
  title: string;
  nodes: DiagramNode[];
  arrows: Arrow[];
  /** The names of the rows, from the bottom up, if the nodes stand in rows. */
  rows?: string[];
  /** Lines to go with the picture: a sentence, then a formula, either of which may be empty. */
  legend: [string, string][];
}

export interface DiagramNode {
  label: string;
  /** Drawn apart from the others. */
  isVariable?: boolean;
  row?: number;
}

export interface Arrow {
  /** Positions in `nodes`. */
  from: number;
  to: number;
  /** Green is `≤` and red is `<`. */
  colour?: "green" | "red";
  label?: string;
  /** If some arrows are marked, the others are drawn faintly. */
  isMarked?: boolean;
  isUndirected?: boolean;
}

/** A drawing over the unit square. It only illustrates a table, so the forms that cannot draw it leave it out. */
export interface Plot {
  kind: "plot";
  /** A formula. */
  title: string;
  /** Later ones lie on top. */
  marks: Mark[];
}

/** Across and up. */
export type Spot = [number, number];
export type Ink = "axis" | "curve" | "faint" | "bound";

export type Mark =
  | { shape: "area"; spots: Spot[]; shade: number }
  | { shape: "line"; spots: Spot[]; ink: Ink }
  | { shape: "dot"; at: Spot; isHollow: boolean }
  | { shape: "label"; at: Spot; text: string; side: "on" | "above" | "below" | "left"; ink: Ink };

export interface Several {
  kind: "several";
  parts: Exhibit[];
}

/** Stands for an argument that is too large to show, or that has no picture. */
export interface Omitted {
  kind: "omitted";
  summary: string;
}

/** Past this many steps an engine returns a summary. */
export const MAX_EXHIBIT_STEPS = 5000;
