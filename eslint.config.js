import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

// A folder of src/ imports only from the folders before it.
const folders = [
  "base",
  "logic",
  "syntax",
  "clauses",
  "store",
  "check",
  "engines",
  "portfolio",
  "certificate",
  "render",
  "export",
  "library",
  "batch",
  "report",
  "serve",
  "cli",
];

// The checker sees no engine's code, and no engine leans on the checker's.
const alsoForbidden = { check: ["store"], engines: ["check"] };

const importRules = folders.slice(0, -1).map((folder, position) => {
  const forbidden = [...folders.slice(position + 1), ...(alsoForbidden[folder] ?? [])].join("|");
  const message = `src/${folder} may not import from there: see docs/architecture.md.`;
  return {
    files: [`src/${folder}/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex: `^(\\.\\./)+(${forbidden})/`, message }] }],
      "no-restricted-syntax": [
        "error",
        { selector: `ImportExpression > Literal[value=/^(\\.\\.\\x2f)+(${forbidden})\\x2f/]`, message },
      ],
    },
  };
});

export default [
  { ignores: ["dist", "build", "src/solvers/store/generated"] },
  js.configs.recommended,
  ...typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/prefer-literal-enum-member": ["error", { allowBitwiseExpressions: true }],
      "@typescript-eslint/consistent-type-imports": ["error", { disallowTypeAnnotations: false }],
    },
  },
  {
    files: ["src/**/*.ts", "bench/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  ...importRules,
];
