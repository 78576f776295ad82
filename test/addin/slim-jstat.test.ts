import { readFileSync } from "node:fs";
import { jStat } from "jstat";
import slimSource from "../../scripts/webpack/slim-jstat";

test("the bundles' jStat has everything that we declare, and agrees with the whole one to the last bit", () => {
  const module = { exports: {} };
  new Function("module", "exports", slimSource())(module, module.exports);
  const declared = readFileSync(`${__dirname}/../../src/types/jstat.d.ts`, "utf8");
  const paths = [...declared.matchAll(/(\w+): \{([^{}]*)\}|(\w+)\(/g)].flatMap(([, group, members, own]) =>
    own ? [[own]] : [...members.matchAll(/(\w+)\(/g)].map(([, name]) => [group, name]),
  );
  expect(paths).toEqual(expect.arrayContaining([["beta", "cdf"], ["gammaln"]]));
  for (const [first, second] of paths) {
    const answers = (library) =>
      [0, 1e-9, 0.03, 0.5, 0.97, 1].map((x) => (second ? library[first][second](x, 2.5, 4) : library[first](x, 2.5)));
    expect(answers(module.exports.jStat)).toEqual(answers(jStat));
  }
});
