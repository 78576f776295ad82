const fs = require("node:fs");
const path = require("node:path");
const { Compilation, sources } = require("webpack");
const { helpPath } = require("../urls");

const INDEX = "formulas.md";
const FIRST_PAGES = { "tutorial.md": "Tutorial", [INDEX]: "All formulas" };
/** Of the maintainers' pages, the site has those that define what the formulas return. */
const DEFINITIONS = ["maintainers/method.md", "maintainers/simulation.md"];
const POLICY = "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'";

const isOnSite = (doc) => (doc.startsWith("maintainers/") ? DEFINITIONS.includes(doc) : doc !== "deployment.md");
const pageOf = (doc) => (doc === INDEX ? "index.html" : `${path.posix.basename(doc, ".md")}.html`);
/** GitHub's anchors, so that one link works in the repository and on the site. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

/** Writes help/: the formula reference, a page for each of its formulas, the tutorial, and the docs that they lead to. */
exports.helpPages = (docs) => (compiler) => {
  compiler.hooks.thisCompilation.tap("help", (compilation) => {
    const stage = Compilation.PROCESS_ASSETS_STAGE_ADDITIONAL;
    compilation.hooks.processAssets.tapPromise({ name: "help", stage }, async () => {
      compilation.contextDependencies.add(docs);
      for (const [file, content] of await helpFiles(docs)) {
        compilation.emitAsset(`help/${file}`, new sources.RawSource(content));
      }
    });
  });
};

async function helpFiles(docs) {
  const { Marked } = await import("marked");
  const files = new Map([["help.css", fs.readFileSync(path.join(__dirname, "help.css"))]]);
  const reached = new Set(Object.keys(FIRST_PAGES));
  const read = (doc) => fs.readFileSync(path.join(docs, doc), "utf8").replaceAll("\r\n", "\n");
  const inDocs = (file) => !file.startsWith("..") && fs.existsSync(path.join(docs, file));

  /** A link's address on the site, or nothing for a file that is only in the repository. */
  function address(href, from) {
    if (/^https?:/.test(href)) return href;
    const [file, anchor] = href.split("#");
    const doc = file ? path.posix.join(path.posix.dirname(from), file) : from;
    if (!doc.endsWith(".md") || !inDocs(doc) || !isOnSite(doc)) return undefined;
    reached.add(doc);
    return pageOf(doc) + (anchor ? `#${anchor}` : "");
  }

  function render(markdown, from) {
    const renderer = {
      heading({ depth, text, tokens }) {
        return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      link({ href, tokens }) {
        const [to, text] = [address(href, from), this.parser.parseInline(tokens)];
        return to ? `<a href="${to}">${text}</a>` : text;
      },
      image({ href }) {
        if (!inDocs(href)) return "";
        files.set(path.posix.normalize(href), fs.readFileSync(path.join(docs, href)));
        return false; // Rendered as usual.
      },
    };
    return new Marked({ renderer }).parse(markdown);
  }

  const formulas = read(INDEX)
    .split(/^(?=## )/m)
    .map((section) => ({ section, name: section.match(/^## `?PERT\.(\w+)/)?.[1] }))
    .filter(({ name }) => name)
    .map(({ section, name }) => ({ section, title: `PERT.${name}`, file: path.posix.basename(helpPath(name)) }));
  const add = (file, title, body) => files.set(file, page(file, title, body, formulas));

  for (const { section, title, file } of formulas) {
    const more = "\n\nThe [formula reference](formulas.md) has what all formulas share: the table, options and errors.";
    add(file, title, render(section.replace(/^#(#+ )/gm, "$1") + more, INDEX));
  }
  for (const doc of reached) add(pageOf(doc), read(doc).match(/^# (.*)/m)?.[1] ?? doc, render(read(doc), doc));
  return files;
}

function page(current, title, body, formulas) {
  const first = Object.entries(FIRST_PAGES).map(([doc, title]) => ({ file: pageOf(doc), title }));
  const links = [...first, ...formulas].map(
    ({ file, title }) => `<a href="${file}"${file === current ? ' aria-current="page"' : ""}>${title}</a>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title} · PERT for Excel</title>
<link rel="icon" href="../assets/icon-32.png">
<link rel="stylesheet" href="help.css">
</head>
<body>
<header><img src="../assets/icon-64.png" alt="" width="32" height="32">PERT for Excel</header>
<nav aria-label="Help">${links.join("\n")}</nav>
<main>
${body}</main>
<footer><a href="../THIRD-PARTY-NOTICES.txt">Third-party notices</a></footer>
</body>
</html>
`;
}
