module.exports = {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  testTimeout: 60_000,
  globalSetup: "<rootDir>/test/browser/find-browser.ts",
  transform: {
    "\\.tsx?$": ["@swc/jest", { jsc: { target: "es2022", transform: { react: { runtime: "automatic" } } } }],
    "\\.csv$": "<rootDir>/scripts/jest-text.js",
  },
};
