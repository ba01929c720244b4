// Writes the options, with the logics and engines of every family, into schema/protocol.json.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { LOGIC_NAMES, patternOf } from "../src/families/index.js";
import { OPTION_RULES, READING_OPTIONS } from "../src/library/options.js";
import { METHODS } from "../src/serve/params.js";

const FILE = fileURLToPath(new URL("../schema/protocol.json", import.meta.url));
const LIMITS = ["timeout", "memory"];
const PARAMS = { prove: "proveParams", check: "checkParams", "theory/open": "openParams", "theory/ask": "askParams" };

function schemaOf(name) {
  const rule = OPTION_RULES[name];
  const description = rule.help;
  if (name === "logic") return { type: "string", pattern: `^(${LOGIC_NAMES.map(patternOf).join("|")})$` };
  if (rule.type === "flag") return { type: "boolean", description };
  if (rule.type === "text") return { ...(rule.choices ? { enum: rule.choices } : { type: "string" }), description };
  return { type: rule.type, minimum: rule.least, maximum: rule.most, description };
}

/** The stored schema, with its lists of options brought up to date. */
export function currentProtocol() {
  const schema = JSON.parse(readFileSync(FILE, "utf8"));
  const { definitions } = schema;
  const search = Object.keys(OPTION_RULES).filter((name) => ![...READING_OPTIONS, ...LIMITS].includes(name));
  for (const [group, names] of Object.entries({ reading: READING_OPTIONS, limit: LIMITS, search })) {
    definitions[`${group}Options`].properties = Object.fromEntries(names.map((name) => [name, schemaOf(name)]));
  }
  for (const [method, definition] of Object.entries(PARAMS)) {
    definitions[definition].propertyNames.enum = [...METHODS[method].own, ...METHODS[method].options];
  }
  return schema;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(FILE, JSON.stringify(currentProtocol()));
