// The linter's rules on what may import what. The page on the architecture gives the reasons.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import typescript from "typescript";

const SOURCE = resolve(import.meta.dirname, "../src");

/** A folder of src/ imports only from the folders before it. */
const LAYERS = "base host formula syntax kernel solvers render portfolio families library batch report serve cli".split(
  " ",
);

/** The folders that run only on Node. All others, except src/host/node, reach their host through `#host`. */
export const NODE_SHELLS = ["batch", "report", "serve", "cli"];

/** For each trusted part of a family, the folders of src/ and the parts of its own family that it may import. */
const TRUSTED = {
  semantics: { layers: ["base", "formula", "kernel"], parts: ["semantics"] },
  // A fault in code that a checker shared with an engine would fool both.
  check: { layers: ["base", "formula", "kernel"], parts: ["check"] },
  clauses: { layers: ["base", "formula"], parts: ["semantics", "clauses"] },
};

/** Why one file may not import another, if it may not. Both are lists of names below src/. */
function faultOfImport(from, to) {
  if (to[0] === "host" && from[0] !== "host" && !NODE_SHELLS.includes(from[0])) {
    return to[1] === "host.ts" ? undefined : "the library reaches its host only through #host";
  }
  // The rest of base imports the host.
  if (from[0] === "host" && to[0] === "base" && to[1] !== "errors.ts") return "the host sees only base's errors";
  if (from[0] === "host" && to[0] === "host" && to[1] !== "host.ts" && to[1] !== from[1]) {
    return "one host does not see another";
  }
  if (from.length === 1) return undefined;
  if (to.length === 1 || LAYERS.indexOf(to[0]) > LAYERS.indexOf(from[0]) || !LAYERS.includes(from[0])) {
    return `src/${from[0]} comes before src/${to[0]}`;
  }
  if (from[0] === "solvers" && !["base", "solvers"].includes(to[0])) return "a solver knows no logic";
  const [ownFamily, family] = [from, to].map((path) =>
    path[0] === "families" && path.length > 2 ? path[1] : undefined,
  );
  if (family && family !== ownFamily) {
    const isRow = from.join("/") === "families/index.ts" && to[2] === "entry.ts";
    return isRow ? undefined : "a family is reached only through src/families/index.ts";
  }
  if (!ownFamily) return undefined;
  if (to[0] === "families" && !family) return "a family does not see the table of families";
  const trusted = TRUSTED[from[2]];
  const isDescription = family && ["logics.ts", "problem.ts"].includes(to[2]);
  if (trusted && !isDescription && !(family ? trusted.parts.includes(to[2]) : trusted.layers.includes(to[0]))) {
    return `${from[2]} must not depend on the code that it judges`;
  }
  return from[2] === "engines" && family && to[2] === "check" ? "no engine leans on the checker's code" : undefined;
}

function namesOf(file) {
  return relative(SOURCE, file).split(sep);
}

function fileOf(importer, specifier) {
  return specifier.startsWith(".") && specifier.endsWith(".js")
    ? join(dirname(importer), specifier.replace(/js$/, "ts"))
    : undefined;
}

/** Makes a rule from a function that gives the fault of one import. */
function ruleOf(faultOf) {
  return {
    create(context) {
      const visit = ({ source }) => {
        const file = typeof source?.value === "string" && fileOf(context.filename, source.value);
        const message = file && faultOf(context.filename, file);
        if (message) context.report({ node: source, message });
      };
      return {
        ImportDeclaration: visit,
        ImportExpression: visit,
        ExportNamedDeclaration: visit,
        ExportAllDeclaration: visit,
      };
    },
  };
}

const knownImports = new Map();

function importsOf(file) {
  if (!knownImports.has(file)) {
    const { importedFiles } = typescript.preProcessFile(existsSync(file) ? readFileSync(file, "utf8") : "");
    knownImports.set(file, importedFiles.map(({ fileName }) => fileOf(file, fileName)).filter(Boolean));
  }
  return knownImports.get(file);
}

function cycleThrough(importer, imported) {
  const reachedFrom = new Map([[imported, undefined]]);
  for (const file of reachedFrom.keys()) {
    for (const next of importsOf(file)) if (!reachedFrom.has(next)) reachedFrom.set(next, file);
  }
  if (!reachedFrom.has(importer)) return undefined;
  const path = [];
  for (let file = importer; file; file = reachedFrom.get(file)) path.unshift(namesOf(file).join("/"));
  return `this import closes a cycle: ${path.join(" -> ")}`;
}

export const importRules = {
  rules: {
    layers: ruleOf((importer, imported) => faultOfImport(namesOf(importer), namesOf(imported))),
    "no-cycle": ruleOf(cycleThrough),
  },
};
