// A .js file is a plain script in a page, since modules do not load from file://. A .mjs file is
// for Node.
import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
  {
    // A test hands functions to the page, to be run there.
    files: ["scripts/tests/**/*.mjs"],
    languageOptions: { globals: globals.browser },
  },
  {
    // A page's scripts share their top-level names. tsc reads them together, so it checks those.
    files: ["**/*.js"],
    ignores: ["scripts/tests/interop/*"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] },
  },
  {
    files: ["scripts/tests/interop/*.js"],
    languageOptions: { sourceType: "commonjs", globals: globals.node },
  },
];
