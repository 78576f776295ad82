import { webDarkTheme, webLightTheme } from "@fluentui/react-components";
import { useSyncExternalStore } from "react";

const prefersDark = () => matchMedia("(prefers-color-scheme: dark)");
const forcesColors = () => matchMedia("(forced-colors: active)");

/** Office's own theme decides, except in high contrast, where the system paints every colour. */
function isDark(): boolean {
  const background = /^#?([\da-f]{6})$/i.exec(Office.context.officeTheme?.bodyBackgroundColor ?? "")?.[1];
  if (!background || forcesColors().matches) return prefersDark().matches;
  const [red, green, blue] = [0, 2, 4].map((at) => parseInt(background.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue < 128;
}

/** Excel raises no event when its theme changes, so we look again whenever the user comes back to the pane. */
function subscribe(onChange: () => void) {
  const stop = new AbortController();
  window.addEventListener("focus", onChange, stop);
  for (const query of [prefersDark(), forcesColors()]) query.addEventListener("change", onChange, stop);
  return () => stop.abort();
}

export function useOfficeTheme() {
  const dark = useSyncExternalStore(subscribe, isDark);
  return { dark, theme: dark ? webDarkTheme : webLightTheme };
}
