import js from "@eslint/js";
import globals from "globals";
import { builtinModules } from "node:module";
import typescript from "typescript-eslint";
import { connectiveRules } from "./scripts/connective-rules.js";
import { NODE_SHELLS, importRules } from "./scripts/import-rules.js";

const THROUGH_HOST = "The library also runs in browsers: go through #host.";
const HOST_GLOBALS = [
  ...Object.keys(globals.node).filter((name) => !(name in globals.browser)),
  "SharedArrayBuffer",
  "WebAssembly",
];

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
  {
    files: ["src/**/*.ts"],
    plugins: { imports: importRules, connectives: connectiveRules },
    rules: {
      "imports/layers": "error",
      "imports/no-cycle": "error",
      "connectives/exhaustive": "error",
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["host/node", ...NODE_SHELLS].map((folder) => `src/${folder}/**`),
    rules: {
      "no-restricted-globals": ["error", ...HOST_GLOBALS.map((name) => ({ name, message: THROUGH_HOST }))],
      "no-restricted-imports": [
        "error",
        {
          paths: [...builtinModules, "piscina"].map((name) => ({ name, message: THROUGH_HOST })),
          patterns: [{ regex: "^node:", message: THROUGH_HOST }],
        },
      ],
      "no-restricted-syntax": [
        "error",
        ...[
          "ImportExpression[source.value=/^node:/]",
          "MetaProperty[meta.name='import']",
          "TSTypeReference Identifier[name=/^(Buffer|NodeJS)$/]",
          `MemberExpression[object.name='globalThis'][property.name=/^(${HOST_GLOBALS.join("|")})$/]`,
        ].map((selector) => ({ selector, message: THROUGH_HOST })),
      ],
    },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
];
