const fs = require("node:fs");
const path = require("node:path");

const SOURCES = path.join(path.dirname(require.resolve("jstat/package.json")), "src");
/** All that the distributions need of jStat's core, whose matrices would add 2 kB to the formulas' download. */
const CORE = "var jStat = { fn: {}, extend: Object.assign };";
const DECLARED = path.join(__dirname, "../../src/types/jstat.d.ts");
/** One of jStat's functions, or one of its distributions. */
const DEFINITION = /^jStat\.(\w+) = function[^]*?^\};?$|^jStat\.extend\(jStat\.(\w+), \{[^]*?^\}\);?$/gm;

/** A loader that joins jStat from its own sources, with only what we declare and what that calls. */
module.exports = function () {
  this?.addDependency?.(DECLARED);
  const read = (part) => fs.readFileSync(path.join(SOURCES, `${part}.js`), "utf8");
  const whole = [read("_header"), CORE, read("special"), read("distribution"), read("_footer")].join("\n");
  const wanted = new Set(fs.readFileSync(DECLARED, "utf8").match(/\w+/g));
  for (;;) {
    const slim = whole.replace(DEFINITION, (text, name, family) => (wanted.has(name ?? family) ? text : ""));
    const before = wanted.size;
    for (const [, name] of slim.matchAll(/jStat\.(\w+)/g)) wanted.add(name);
    if (wanted.size === before) return slim;
  }
};
