import { homedir } from "node:os";
import { scripts } from "../../package.json";
import { hasDesktopExcel, scriptFor } from "../../scripts/desktop-excel";
import { DEVELOPMENT_URL } from "../../scripts/urls";

const APP_PATH = "\\SOFTWARE\\Microsoft\\Windows\\CurrentVersion\\App Paths\\excel.exe";
const machine = (platform, ...present) => ({
  platform,
  hasFile: (file) => present.includes(file),
  hasRegistryKey: (key) => present.includes(key),
});

test.each([
  ["Windows with Excel", machine("win32", `HKLM${APP_PATH}`), "start:desktop"],
  ["Windows with Excel for one user", machine("win32", `HKCU${APP_PATH}`), "start:desktop"],
  ["Windows without Excel", machine("win32"), "sandbox"],
  ["a Mac with Excel", machine("darwin", "/Applications/Microsoft Excel.app"), "start:desktop"],
  [
    "a Mac with Excel for one user",
    machine("darwin", `${homedir()}/Applications/Microsoft Excel.app`),
    "start:desktop",
  ],
  ["a Mac without Excel", machine("darwin", "/Applications/Microsoft Word.app"), "sandbox"],
  ["Linux", machine("linux", "/Applications/Microsoft Excel.app", `HKLM${APP_PATH}`), "sandbox"],
])("npm start chooses for %s", (_, computer, script) => {
  expect(scriptFor("start", hasDesktopExcel(computer))).toBe(script);
  expect(scripts).toHaveProperty([script]);
});

test("npm stop undoes sideloading, and has nothing to do without Excel", () => {
  expect(scripts[scriptFor("stop", true)]).toBe("office-addin-debugging stop manifest.xml");
  expect(scriptFor("stop", false)).toBeUndefined();
});

test("sideloading waits for the port that the manifest names, served over HTTPS with CORS", async () => {
  jest.doMock("office-addin-dev-certs", () => ({ getHttpsServerOptions: async () => ({ cert: "made up" }) }));
  const { devServer, devtool } = await jest.requireActual("../../webpack.config")({ WEBPACK_SERVE: true });
  expect(`${devServer.server.type}://${devServer.host}:${devServer.port}/`).toBe(DEVELOPMENT_URL);
  expect(devServer.server.options).toEqual({ cert: "made up" });
  expect(devServer.headers["Access-Control-Allow-Origin"]).toBe("*");
  expect(devtool).not.toMatch(/eval/);
  expect(scripts["start:desktop"]).toContain(`--dev-server-port ${devServer.port}`);
  // office-addin-debugging starts the script of this name.
  expect(scripts["dev-server"]).toContain("webpack serve");
});
