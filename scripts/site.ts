// npm run site -- https://example.com/pert
import path from "node:path";
import { baseUrl, writeSite } from "./static-site";

try {
  const base = baseUrl(process.argv[2]);
  writeSite(base, path.join(__dirname, "../site"));
  console.log(`Upload the contents of site/ to ${base}, then deploy site/manifest.xml: see docs/deployment.md.`);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
