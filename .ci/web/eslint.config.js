import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["src/**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["src/app/{assets,pages}/**/*.js"], languageOptions: { sourceType: "module" } },
  { files: [".ci/web/**/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
