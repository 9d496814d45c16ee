// Finds and starts an installed Chrome or Chromium. Parvi downloads no browser of its own.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = [
  // The same engine with no browser around it, which starts pages faster.
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
  "chrome.exe",
];
const { CHROME_PATH, PATH = "", PROGRAMFILES, LOCALAPPDATA } = process.env;
const USUAL_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/opt/google/chrome/chrome",
  "/snap/bin/chromium",
  ...[PROGRAMFILES, process.env["PROGRAMFILES(X86)"], LOCALAPPDATA]
    .filter(Boolean)
    .map((folder) => join(folder, "Google/Chrome/Application/chrome.exe")),
];

const onPath = PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
export const browserPath = (CHROME_PATH ? [CHROME_PATH] : [...onPath, ...USUAL_PLACES]).find(existsSync);

const SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];

/** Everything but WebGL is drawn far faster by the plain software path than through an emulated GPU. */
const SOFTWARE_PAGE = ["--disable-gpu-compositing", "--disable-gpu-rasterization"];
const UNWANTED_FEATURES = [
  // Even headless, each window would load these pages of its own, which costs as much as loading ours.
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  "WebUIOmniboxFullPopup",
  "WebUIReloadButton",
  "InitialWebUI",
  "PreloadTopChromeWebUI",
  "SpareRendererForSitePerProcess",
  // This list replaces Playwright's, so it repeats those that hold input back or use the network.
  "AimEnabled",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsUpgrades",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
];

export function launch() {
  return chromium.launch({
    executablePath: browserPath,
    args: ["--disable-quic", `--disable-features=${UNWANTED_FEATURES}`, ...SOFTWARE_WEBGL, ...SOFTWARE_PAGE],
  });
}
