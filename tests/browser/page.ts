// Opens the built page in a real browser, and handles it as a user would.
import { readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { afterAll, test as anyTest, beforeAll, expect, onTestFinished } from "vitest";
import { browserPath, launch } from "../../scripts/chromium.js";
import { serve } from "../built/processes.ts";

export const test = anyTest.skipIf(!browserPath);

/** For a test that looks at pixels. Any other gets the same layout, drawn with far fewer of them. */
export const SHARP = { deviceScaleFactor: 1 };

/** Folders slide open within a frame, as they do when frames are slow. lil-gui needs the slide to take some time. */
function hurry() {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(".lil-transition > .lil-children { transition-duration: 1ms !important }");
  document.adoptedStyleSheets.push(sheet);
}

async function newTab(browser, options) {
  const context = await browser.newContext({
    viewport: { width: 1200, height: 700 },
    deviceScaleFactor: 0.25,
    // `picture` counts light pixels on a dark stage.
    colorScheme: "dark",
    ...options,
  });
  context.setDefaultTimeout(90_000);
  await context.addInitScript(hurry);
  const page = await context.newPage();
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.stack));
  return { page, errors };
}

/** Leaves the page, and forgets all that it stored. Going to its style sheet keeps the tab's process. */
async function wipe(page, url) {
  await page.goto(await page.evaluate(() => document.querySelector("link[rel=stylesheet]").href));
  await page.evaluate(() => sessionStorage.clear());
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Storage.clearDataForOrigin", { origin: new URL(url).origin, storageTypes: "all" });
  await devtools.detach();
}

/**
 * Starts a browser and `parvi play` for one test file, and returns a function that opens a page. A new tab costs as
 * much again as loading the page, so a test that asks for nothing special takes over the last such test's tab.
 */
export function useBrowser() {
  let browser;
  let server;
  const spares = new Map();
  beforeAll(async () => {
    if (browserPath) [browser, server] = await Promise.all([launch(), serve()]);
  });
  afterAll(async () => {
    server?.stop();
    await browser?.close();
  });
  return async (address = "", { before, isReady = () => window.parvi, ...options } = {}) => {
    const kind = JSON.stringify(options);
    const isOrdinary = !before && ["{}", JSON.stringify(SHARP)].includes(kind) && !URL.canParse(address);
    const tab = (isOrdinary && spares.get(kind)) || (await newTab(browser, options));
    if (isOrdinary) spares.delete(kind);
    const { page, errors } = tab;
    onTestFinished(async ({ task }) => {
      const complaints = [...errors];
      const isAlone = page.context().pages().length === 1 && !page.isClosed();
      if (isOrdinary && isAlone && !spares.has(kind) && task.result.state === "pass") {
        await wipe(page, server.url);
        errors.length = 0;
        spares.set(kind, tab);
      } else await page.context().close();
      expect(complaints).toEqual([]);
    });
    if (before) await page.addInitScript(before);
    await page.goto(new URL(address, server.url).href);
    await expect.poll(() => page.evaluate(`Boolean((${isReady})())`), { interval: 20 }).toBe(true);
    return page;
  };
}

export const sceneOf = (page) => page.evaluate(() => window.parvi.simulation.snapshot());
export const stepOf = (page) => page.evaluate(() => window.parvi.simulation.world.step);
export const countOf = (page) => page.evaluate(() => window.parvi.simulation.agents().count);
export const step = (page, count) => page.evaluate((steps) => window.parvi.simulation.step(steps), count);
export const frames = (page) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));

/** Calls `work` in the page, with the page's parts and a value. */
export const inPage = (page, work, value?) =>
  page.evaluate(`(${work})(window.parvi.internals, ${JSON.stringify(value)})`);
export const openPreset = (page, name) =>
  inPage(page, ({ scenes }, preset) => scenes.openPreset(preset), name);
export const seek = (page, to) => inPage(page, ({ sandbox }, target) => sandbox.seek(target), to);
export const select = (page, ids) => inPage(page, ({ sandbox }, each) => sandbox.selection.set(each), ids);
export const add = (page, entities) => page.evaluate((each) => window.parvi.simulation.add(each), entities);
export const camera = (page) =>
  page.evaluate(() => (({ x, y, zoom }) => ({ x, y, zoom }))(window.parvi.internals.sandbox.view.camera));

/** Opens a folder of the panel, and those on the way to it, and returns it. */
export async function folder(page, ...titles) {
  let scope = page.locator(".panel");
  for (const title of titles) {
    const heading = scope.locator(".lil-title", { hasText: new RegExp(`^${title}`) }).first();
    const more = page.getByRole("button", { name: "All settings" });
    if (!(await heading.isVisible()) && (await more.isVisible())) await more.click();
    if ((await heading.getAttribute("aria-expanded")) === "false") await heading.click();
    scope = heading.locator("..");
  }
  return scope;
}

/** Takes a tool from the toolbar, be it one of the few that show at first or not. */
export async function chooseTool(page, name) {
  const tool = page.getByRole("toolbar").getByRole("button", { name });
  if (!(await tool.isVisible())) await page.getByRole("button", { name: "More tools" }).click();
  await tool.click();
}

/** Searches for a command or a setting, and takes the first hit. */
export async function search(page, words) {
  await page.keyboard.press("Control+k");
  await page.getByRole("dialog").getByRole("combobox").fill(words);
  await page.keyboard.press("Enter");
}

export async function choosePreset(page, name) {
  await page.getByRole("button", { name: "Gallery" }).click();
  await page.locator(`.gallery [value="${name}"]`).click();
}

/** Matches a control's whole label, which in its name may be followed by what it belongs to. */
export const named = (label) => new RegExp(`^${label}(,|$)`);

/** Presses the first button of this label, or whose name matches. */
export const press = (scope, name) =>
  scope
    .getByRole("button", { name: typeof name === "string" ? named(name) : name })
    .first()
    .click();
export const pressInFiles = async (page, name) => press(await folder(page, "Files"), name);
/** Presses a button of a message. */
export const answer = (page, name) => press(page.locator(".toasts"), name);

export function field(scope, name) {
  return scope.getByRole("textbox", { name }).first();
}

export async function enter(scope, name, text) {
  await field(scope, name).fill(text);
  await field(scope, name).press("Enter");
}

export async function onScreen(page, point) {
  const { x, y } = await page.evaluate(
    (place) => window.parvi.internals.sandbox.view.camera.toScreen(place),
    point,
  );
  return [x, y];
}

export const at = (x, y) => ({ x, y });
/** Within a few pixels, as a pointer is. */
export const near = (value) => expect.closeTo(value, -0.7);
export const click = async (page, point, options) =>
  page.mouse.click(...(await onScreen(page, point)), options);

export async function drag(page, [first, ...rest]) {
  await page.mouse.move(...(await onScreen(page, first)));
  await page.mouse.down();
  for (const point of rest) await page.mouse.move(...(await onScreen(page, point)), { steps: 4 });
  await page.mouse.up();
}

/** The canvas as it is on the screen, and how many of its pixels are far brighter than the stage. */
export async function picture(page) {
  const style = await page.addStyleTag({ content: "body > :not(#stage) { visibility: hidden }" });
  await frames(page);
  // Playwright's own screenshot gives the same pixels, and spends nearly as long again compressing them.
  const devtools = await page.context().newCDPSession(page);
  const shot = await devtools.send("Page.captureScreenshot", { optimizeForSpeed: true });
  await Promise.all([devtools.detach(), style.evaluate((tag) => tag.remove())]);
  const png = Buffer.from(shot.data, "base64");
  return {
    png,
    get lit() {
      const { data } = PNG.sync.read(png);
      let count = 0;
      for (let red = 0; red < data.length; red += 4)
        if (Math.max(data[red], data[red + 1], data[red + 2]) > 110) count++;
      return count;
    },
  };
}

export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  return readFileSync(await download.path());
}

/** Presses a button of the Files folder, and gives its file picker a file. */
export async function choose(page, button, name, contents) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), pressInFiles(page, button)]);
  await chooser.setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
}

export const toasts = (page) => page.locator(".toasts").innerText();

export const drop = (page, name, contents) => dropAll(page, { [name]: contents });

export async function dropAll(page, files) {
  const make = (entries) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of entries) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  };
  const entries = Object.entries(files).map(([name, contents]) => [name, [...Buffer.from(contents)]]);
  await page.dispatchEvent("#stage", "drop", { dataTransfer: await page.evaluateHandle(make, entries) });
}

export async function reload(page) {
  await page.reload();
  await page.waitForFunction(() => window.parvi);
}
