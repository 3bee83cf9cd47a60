// Run from the top folder, since the stepper lies outside this one.
import js from "@eslint/js";
import globals from "globals";

export default [js.configs.recommended, { files: ["**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } }];
