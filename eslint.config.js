import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";
import { connectiveRules } from "./scripts/connective-rules.js";
import { importRules } from "./scripts/import-rules.js";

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
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
];
