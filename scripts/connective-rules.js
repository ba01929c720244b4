// The linter's rules that keep a new connective from passing for an old one.
import { readFileSync } from "node:fs";

const table = readFileSync(new URL("../src/formula/connectives.ts", import.meta.url), "utf8");
const KINDS = [...table.matchAll(/^ {2}\[Kind\.(\w+)\]:/gm)].map(([, name]) => name);

const isKind = (node) => node?.type === "MemberExpression" && node.object.name === "Kind";

function create(context) {
  return {
    BinaryExpression(node) {
      if (!/^[<>]=?$/.test(node.operator) || !(isKind(node.left) || isKind(node.right))) return;
      context.report({ node, message: "Do not rely on the order of Kind: ask src/formula/connectives.ts." });
    },
    SwitchStatement(node) {
      const listed = node.cases.filter(({ test }) => isKind(test)).map(({ test }) => test.property.name);
      const fallback = node.cases.find(({ test }) => test === null);
      const isSafe = fallback
        ? fallback.consequent[0]?.type === "ThrowStatement"
        : KINDS.every((kind) => listed.includes(kind));
      if (listed.length === 0 || isSafe) return;
      context.report({ node, message: "List every kind, or let the default throw unexpectedKind(kind)." });
    },
  };
}

export const connectiveRules = { rules: { exhaustive: { create } } };
