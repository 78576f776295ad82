const fs = require("node:fs");
const path = require("node:path");
const { Compilation, sources } = require("webpack");

const FILE = "THIRD-PARTY-NOTICES.txt";
const PACKAGE_FOLDER = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
// Code of theirs is in the bundles, though no module of theirs is: the kernel's library and the module loader.
const COMPILERS = ["assemblyscript", "webpack"];

/** Writes the licence of every package whose code is in the output. */
exports.licenceNotices = () => (compiler) => {
  compiler.hooks.thisCompilation.tap("licences", (compilation) => {
    compilation.hooks.processAssets.tap(
      { name: "licences", stage: Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL },
      () => {
        const folders = new Set(COMPILERS.map((name) => path.join(compiler.context, "node_modules", name)));
        for (const chunk of compilation.chunks) {
          const modules = compilation.chunkGraph.getChunkModules(chunk).flatMap((module) => module.modules ?? module);
          for (const module of modules) folders.add(module.resource?.match(PACKAGE_FOLDER)?.[0]);
        }
        const notices = new Set([...folders].filter(Boolean).map(notice).sort());
        const text = ["PERT for Excel includes the following software.", ...notices].join(`\n\n${"-".repeat(79)}\n`);
        compilation.emitAsset(FILE, new sources.RawSource(text + "\n"));
      },
    );
  });
};

function notice(folder) {
  const read = (file) => fs.readFileSync(path.join(folder, file), "utf8").trim();
  const { name, version, license, licenses, author } = JSON.parse(read("package.json"));
  const files = fs.readdirSync(folder).filter((file) => /^(licen[sc]e|notice|copying)(?!.*\.js$)/i.test(file));
  const terms = license ?? licenses?.map(({ type }) => type).join(", ") ?? "see below";
  const credit = author ? [`By ${author.name ?? author}.`] : [];
  return [`${name} ${version} (${terms})`, ...(files.length ? files.map(read) : credit)].join("\n\n");
}
