// `node scripts/screenshots.js`, after a build: takes the pictures in docs/images from the real page.
// `node scripts/screenshots.js --sheets FOLDER` writes contact sheets of every preset there instead, one for each
// theme and window size. `--size 800x500`, `--theme light` and `--scene maze`, each repeatable, narrow them down.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { parseArgs } from "node:util";
import { presetNames } from "../dist/lib/index.js";
import { launch } from "./chromium.js";

const { values: asked } = parseArgs({
  options: {
    sheets: { type: "string" },
    size: { type: "string", multiple: true, default: ["1366x768", "800x500", "390x844"] },
    theme: { type: "string", multiple: true, default: ["dark", "light"] },
    scene: { type: "string", multiple: true, default: [...presetNames] },
  },
});

const SHEET_STEPS = 300;
const SHEET_WIDTH = 2400;

const server = spawn(process.execPath, ["dist/lib/cli/main.js", "--port", "0", "--no-open"]);
const url = String((await once(server.stdout, "data"))[0]).trim();
const browser = await launch();

/** A software renderer is slow to draw every step, so only the last few are shown, which leaves the trails. */
async function runFor(page, steps) {
  await page.evaluate(async (count) => {
    for (const part of [count - 35, ...Array(7).fill(5)]) {
      window.parvi.simulation.stepSync(part);
      await new Promise(requestAnimationFrame);
    }
  }, steps);
}

async function shoot(name, scene, steps, arrange = async () => {}, options = {}) {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 720 },
    colorScheme: "dark",
    ...options,
  });
  await page.goto(`${url}?scene=${scene}&paused=1`);
  await page.waitForFunction(() => window.parvi);
  await runFor(page, steps);
  await arrange(page);
  await page.waitForTimeout(1500);
  await page.screenshot({ path: `docs/images/${name}.png` });
  await page.close();
}

async function toggle(page, ...titles) {
  for (const title of titles) await page.locator(".lil-title", { hasText: title }).first().click();
}

/** Each scene is run once, and then shown in every theme. */
async function writeSheets(size) {
  const [width, height] = size.split("x").map(Number);
  const isPhone = width < height;
  const tiles = Object.fromEntries(asked.theme.map((theme) => [theme, []]));
  for (const scene of asked.scene) {
    const page = await browser.newPage({
      viewport: { width, height },
      hasTouch: isPhone,
      isMobile: isPhone,
      colorScheme: asked.theme[0],
    });
    await page.goto(`${url}?scene=${scene}&paused=1`);
    await page.waitForFunction(() => window.parvi);
    await runFor(page, SHEET_STEPS);
    for (const theme of asked.theme) {
      if (theme !== asked.theme[0]) await page.getByLabel(`${theme} theme`).dispatchEvent("click");
      await page.waitForTimeout(300);
      const picture = (await page.screenshot()).toString("base64");
      tiles[theme].push(`<div>${scene}<img width="100%" src="data:image/png;base64,${picture}"></div>`);
    }
    await page.close();
  }
  const sheet = await browser.newPage({ viewport: { width: SHEET_WIDTH, height: 100 } });
  const columns = Math.min(isPhone ? 8 : 4, Math.ceil(Math.sqrt(asked.scene.length * (isPhone ? 3 : 1))));
  const style = `display: grid; grid-template-columns: repeat(${columns}, 1fr); gap: 8px; background: #999; font: 18px sans-serif`;
  for (const theme of asked.theme) {
    await sheet.setContent(`<body style="${style}">${tiles[theme].join("")}`);
    await sheet.screenshot({ path: `${asked.sheets}/${theme}-${size}.png`, fullPage: true });
  }
  await sheet.close();
}

async function writeDocsPictures() {
  await shoot("murmuration", "murmuration", 900);
  await shoot("inspector", "predator-hunt", 600, (page) =>
    page.evaluate(() => {
      const { agents } = window.parvi.simulation.snapshot();
      const hawks = agents.filter(({ species }) => species === "hawk");
      const isChased = ({ x, y }) =>
        hawks.some((hawk) => Math.abs(Math.hypot(hawk.x - x, hawk.y - y) - 55) < 4);
      const { id, x, y } = agents.find((agent) => Math.abs(agent.y - 560) < 400 && isChased(agent));
      const { selection, view } = window.parvi.internals.sandbox;
      selection.set({ agents: [id] });
      Object.assign(view.camera, { x: x + 30, y, zoom: 2.6, hasMoved: true });
    }),
  );
  await shoot("experiment", "door", 160, async (page) => {
    await page.getByRole("button", { name: /experiment/ }).click();
    await page
      .getByRole("status")
      .filter({ hasText: /^\d+ runs/ })
      .waitFor({ timeout: 600_000 });
  });
  await shoot("overlays", "fish-tank", 900, async (page) => {
    await page.getByRole("button", { name: "All settings" }).click();
    await toggle(page, "Scene", "View and overlays", "Statistics");
    for (const overlay of ["look-ahead", "grid cells"]) await page.getByLabel(overlay).check();
    await page.getByLabel("color by").selectOption("speed");
    await toggle(page, "View and overlays");
  });
  await shoot("phone", "flock", 500, undefined, {
    viewport: { width: 390, height: 720 },
    hasTouch: true,
    isMobile: true,
  });
}

try {
  if (asked.sheets) for (const size of asked.size) await writeSheets(size);
  else await writeDocsPictures();
} finally {
  await browser.close();
  server.kill();
}
