import type { Budget } from "../../../../base/budget.js";
import { shortened } from "../../../../base/shortened.js";
import { Kind } from "../../../../formula/formulas.js";
import { ONE, ZERO, showRational, type Rational } from "../../../../formula/rational.js";
import { EQUALS } from "../../../../formula/symbols.js";
import type { Mark, Plot, Spot } from "../../../../kernel/exhibit.js";
import { printFormula } from "../../../../syntax/print.js";
import type { Graph } from "../../semantics/intervals/evaluator.js";
import { Interpretation } from "../../semantics/intervals/interpretation.js";
import { difference, quotient, substituted } from "../../semantics/intervals/linear.js";
import { sweep, type Piece, type Place, type Quantity } from "../../semantics/intervals/sweep.js";
import type { UsedSymbol } from "../../semantics/signature.js";
import type { IntervalAccount, Unattained } from "./account.js";
import { headOf, inReadingOrder, termText, variablesFor } from "./definitions.js";

const MAX_PLOTS = 6;
/** With more pieces of the line, a plot is too crowded to read. */
const MAX_PIECES = 10;
const MAX_LABEL_LENGTH = 24;
const MAX_TICK_LENGTH = 7;
/** The least distance between two labelled ticks, as a part of the axis. */
const TICK_DISTANCE = 0.13;
const TRUTH_VALUES: Piece = { from: ZERO, to: ONE };

/** The graph of each symbol of one argument and of each body whose bound is not attained, and a map of each relation. */
export function plotsOf(account: IntervalAccount, budget: Budget): Plot[] {
  const { problem, signature, structure, unattained } = account;
  const { formulas } = problem;
  const { individuals } = structure;
  if (individuals.length > MAX_PIECES) return [];
  const line = { from: individuals[0].from, to: individuals[individuals.length - 1].to };
  const variables = variablesFor(signature);
  const interpretation = new Interpretation(structure, budget);
  const predicateOf = ({ node }: Unattained): number | undefined => {
    const body = formulas.arg(node, 0);
    const isPlain = formulas.kind(body) === Kind.Atom && formulas.arity(body) === 1;
    return isPlain && formulas.kind(formulas.arg(body, 0)) === Kind.Variable ? formulas.label(body) : undefined;
  };
  const graphPlot = (title: string, across: string, graph: Graph, range: Piece, bounds: Unattained[]): Plot => {
    const canvas = new Canvas(line, range);
    for (const { node, value } of bounds)
      canvas.level(value, printFormula(formulas, node, "unicode", MAX_LABEL_LENGTH));
    canvas.graph(graph);
    return canvas.plot(title, across, "");
  };
  const symbolPlot = (used: UsedSymbol): Plot => {
    const title = headOf(used, variables);
    if (used.arity === 2)
      return relationMap(account, used, line, variables, budget).plot(title, variables[0], variables[1]);
    const graph = Array.from(sweep(individuals, 0), (place) => ({
      place,
      value: interpretation.apply(used.symbol, [place.at]),
    }));
    const bounds = unattained.filter((each) => predicateOf(each) === used.symbol);
    return graphPlot(title, variables[0], graph, used.isPredicate ? TRUTH_VALUES : line, bounds);
  };
  const bodyPlot = (bound: Unattained): Plot => {
    const title = printFormula(formulas, formulas.arg(bound.node, 0), "unicode", MAX_LABEL_LENGTH);
    return graphPlot(title, formulas.symbols.name(formulas.label(bound.node)), bound.graph, TRUTH_VALUES, [bound]);
  };
  const isDrawn = ({ symbol, arity, isPredicate }: UsedSymbol): boolean =>
    symbol === EQUALS ? structure.cases.get(EQUALS)?.length !== 0 : arity === 1 || (arity === 2 && isPredicate);
  return [
    ...inReadingOrder(signature).filter(isDrawn).slice(0, MAX_PLOTS).map(symbolPlot),
    ...unattained.filter((each) => predicateOf(each) === undefined).map(bodyPlot),
  ].slice(0, MAX_PLOTS);
}

/** The square of all pairs, the darker the truer. */
function relationMap(
  { structure }: IntervalAccount,
  { symbol }: UsedSymbol,
  line: Piece,
  variables: string[],
  budget: Budget,
): Canvas {
  const canvas = new Canvas(line, line);
  const interpretation = new Interpretation(structure, budget);
  for (const across of sweep(structure.individuals, 0)) {
    // The column is as wide as the last comparison leaves it, so it is drawn only afterwards.
    const column = Array.from(sweep(structure.individuals, 1), (up) => ({
      up,
      value: interpretation.apply(symbol, [across.at, up.at]),
    }));
    for (const { up, value } of column) {
      const variable = value.variable && (value.variable === across.stretch ? 0 : 1);
      canvas.cell(across, up, value, termText({ ...value, variable }, variables));
    }
  }
  return canvas;
}

function endsOf({ at, stretch }: Place): Quantity[] {
  return stretch ? [stretch.low, stretch.high] : [at];
}

/** A quantity at one end of a place. */
function limitAt(quantity: Quantity, { stretch }: Place, end: Quantity): Quantity {
  return stretch && quantity.variable === stretch ? substituted(quantity, end) : quantity;
}

/** How far the value is along the range, from 0 to 1. */
function share(value: Rational, { from, to }: Piece): number {
  const { numerator, denominator } = quotient(difference(value, from), difference(to, from));
  return Number((numerator * 10_000n) / denominator) / 10_000;
}

/** Collects marks in exact coordinates, and gives each coordinate that is used a tick if there is room. */
class Canvas {
  private readonly areas: Mark[] = [];
  private readonly lines: Mark[] = [];
  private readonly labels: Mark[] = [];
  /** Whether the dot at each spot is hollow. */
  private readonly dots = new Map<string, { at: Spot; isHollow: boolean }>();
  private readonly ticks = [new Map<number, string>(), new Map<number, string>()];

  constructor(
    private readonly across: Piece,
    private readonly up: Piece,
  ) {
    this.spot(across.from, up.from);
    this.spot(across.to, up.to);
  }

  /** A hollow dot is an end that the graph does not reach. */
  graph(graph: Graph): void {
    for (const { place, value } of graph) {
      const spots = endsOf(place).map((end) => this.spot(end.plus, limitAt(value, place, end).plus));
      if (place.stretch) this.lines.push({ shape: "line", spots, ink: "curve" });
      for (const at of spots) {
        const isHollow = !!place.stretch && this.dots.get(`${at}`)?.isHollow !== false;
        this.dots.set(`${at}`, { at, isHollow });
      }
    }
  }

  level(value: Rational, text: string): void {
    const spots = [this.spot(this.across.from, value), this.spot(this.across.to, value)];
    this.lines.push({ shape: "line", spots, ink: "bound" });
    this.labels.push({ shape: "label", at: [0.5, spots[0][1]], text, side: "above", ink: "bound" });
  }

  cell(across: Place, up: Place, value: Quantity, text: string): void {
    const corners = endsOf(across).flatMap((x, side) =>
      (side === 0 ? endsOf(up) : endsOf(up).reverse()).map((y) => ({
        spot: this.spot(x.plus, limitAt(y, across, x).plus),
        degree: share(limitAt(limitAt(value, up, y), across, x).plus, TRUTH_VALUES),
      })),
    );
    // A triangle has one corner twice.
    const distinct = [...new Map(corners.map((corner) => [`${corner.spot}`, corner])).values()];
    const mean = (part: (corner: (typeof corners)[number]) => number): number =>
      distinct.reduce((sum, corner) => sum + part(corner), 0) / distinct.length;
    const spots = corners.map(({ spot }) => spot);
    const degree = mean((corner) => corner.degree);
    if (spots.length === 4) {
      this.areas.push({ shape: "area", spots, shade: degree });
      const at: Spot = [mean(({ spot }) => spot[0]), mean(({ spot }) => spot[1])];
      this.labels.push({ shape: "label", at, text: shortened(text, MAX_LABEL_LENGTH), side: "on", ink: "axis" });
    } else if (spots.length === 2 && degree > 0)
      this.lines.push({ shape: "line", spots, ink: degree === 1 ? "curve" : "faint" });
    else if (degree > 0) this.dots.set(`${spots[0]}`, { at: spots[0], isHollow: false });
  }

  plot(title: string, acrossName: string, upName: string): Plot {
    const frame: Spot[] = [[0, 1], [0, 0], [1, 0]]; // prettier-ignore
    const marks: Mark[] = [...this.areas, { shape: "line", spots: frame, ink: "axis" }, ...this.lines];
    for (const dot of this.dots.values()) marks.push({ shape: "dot", ...dot });
    for (const [axis, ticks] of this.ticks.entries()) {
      const shown: number[] = [];
      for (const [at, text] of ticks) {
        if (text.length > MAX_TICK_LENGTH || shown.some((other) => Math.abs(other - at) < TICK_DISTANCE)) continue;
        shown.push(at);
        const spot = (off: number): Spot => (axis === 0 ? [at, off] : [off, at]);
        marks.push({ shape: "line", spots: [spot(0), spot(-0.03)], ink: "axis" });
        marks.push({ shape: "label", at: spot(-0.03), text, side: axis === 0 ? "below" : "left", ink: "axis" });
      }
    }
    marks.push({ shape: "label", at: [1.12, 0], text: shortened(acrossName, 3), side: "on", ink: "axis" });
    if (upName) marks.push({ shape: "label", at: [0, 1.02], text: upName, side: "above", ink: "axis" });
    return { kind: "plot", title: shortened(title, MAX_LABEL_LENGTH), marks: [...marks, ...this.labels] };
  }

  private spot(x: Rational, y: Rational): Spot {
    const spot: Spot = [share(x, this.across), share(y, this.up)];
    [x, y].forEach((value, axis) => this.ticks[axis].set(spot[axis], showRational(value)));
    return spot;
  }
}
