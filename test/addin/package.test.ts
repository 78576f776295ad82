import { packages } from "../../package-lock.json";

test("the lock file names no registry, so that it installs from any mirror", () => {
  expect(Object.keys(packages).filter((name) => packages[name].resolved)).toEqual([]);
});

test("npm's office-js, which is not Microsoft's, is not installed", () => {
  expect(Object.keys(packages).filter((name) => name.endsWith("node_modules/office-js"))).toEqual([]);
});
