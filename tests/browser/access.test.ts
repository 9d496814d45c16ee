// The page by keyboard, with a screen reader, and on small screens.
import axe from "axe-core";
import { PNG } from "pngjs";
import { describe, expect } from "vitest";
import {
  add,
  camera,
  countOf,
  folder,
  frames,
  inPage,
  openPreset,
  picture,
  select,
  step,
  stepOf,
  test,
  useBrowser,
} from "./page.ts";

const open = useBrowser();

async function bench(agents = [], options = {}) {
  const page = await open("?scene=workbench&paused=1", options);
  await add(page, { agents });
  return page;
}

describe("for everyone", () => {
  test("? opens the help card, and the tools can be reached and used by keyboard", async () => {
    const page = await bench();
    await page.keyboard.press("?");
    expect(await page.getByRole("dialog").innerText()).toContain("Pause or play");
    await page.keyboard.press("Escape");
    await page.keyboard.press("Enter");
    expect(await countOf(page)).toBe(1);
    const reached = [];
    while (reached.length < 30) {
      await page.keyboard.press("Tab");
      reached.push(
        await page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent),
      );
    }
    expect(reached).toEqual(expect.arrayContaining(["Erase", "Play", "Timeline", "Undo", "Controls"]));
  });

  test("with reduced motion preferred, it opens paused", async () => {
    const page = await open("", { reducedMotion: "reduce" });
    await frames(page);
    expect([await inPage(page, ({ sandbox }) => sandbox.player.isPaused), await stepOf(page)]).toEqual([
      true,
      0,
    ]);
  });

  test("at 390 px, everything fits, a tap adds an agent, and a pinch zooms and adds none", async () => {
    const page = await open("?scene=workbench&paused=1", {
      viewport: { width: 390, height: 780 },
      hasTouch: true,
      isMobile: true,
    });
    await page.touchscreen.tap(200, 380);
    await expect.poll(() => countOf(page)).toBe(1);
    const { zoom } = await camera(page);
    const devtools = await page.context().newCDPSession(page);
    for (const [type, spread] of [["touchStart", 30], ["touchMove", 45], ["touchMove", 60], ["touchEnd"]]) {
      await devtools.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: spread
          ? [
              { x: 200 - spread, y: 400 },
              { x: 200 + spread, y: 400 },
            ]
          : [],
      });
      await frames(page);
    }
    expect([(await camera(page)).zoom / zoom, await countOf(page)]).toEqual([expect.closeTo(2, 1), 1]);
    await page.getByRole("button", { name: "Controls" }).tap();
    const cutOff = await page.evaluate(() =>
      [...document.querySelectorAll("button, input, select")]
        .filter((control) => control.getBoundingClientRect().right > 390)
        .map((control) => control.outerHTML),
    );
    expect(cutOff).toEqual([]);
  });
});

/** The share of the window in which the world is seen with no card over it, and how much of the world is in view. */
async function coverage(page) {
  await frames(page);
  await frames(page);
  return page.evaluate(() => {
    const { view, settings } = window.parvi.internals.sandbox;
    const { width, height } = settings.world;
    const cards = [...document.querySelectorAll(".card, .panel, .toast")].map((card) =>
      card.getBoundingClientRect(),
    );
    let seen = 0;
    for (let x = 1; x < innerWidth; x += 2)
      for (let y = 1; y < innerHeight; y += 2) {
        const at = view.camera.toWorld({ x, y });
        const isCovered = cards.some(
          (card) => x > card.left && x < card.right && y > card.top && y < card.bottom,
        );
        if (at.x > 0 && at.x < width && at.y > 0 && at.y < height && !isCovered) seen += 4;
      }
    return {
      ofWindow: seen / (innerWidth * innerHeight),
      ofWorld: seen / view.camera.zoom ** 2 / (width * height),
    };
  });
}

const control = (page, name) => page.locator("footer").getByLabel(name, { exact: true });

describe("the frame", () => {
  test("the world has most of the window at every size, a maze is whole, and the timeline has room", async () => {
    const page = await open("?scene=aviary&paused=1", { viewport: { width: 1366, height: 768 } });
    for (const [width, height] of [
      [1366, 768],
      [1024, 600],
      [800, 500],
      [844, 390],
      [390, 844],
    ]) {
      await page.setViewportSize({ width, height });
      expect((await control(page, "Timeline").boundingBox()).width).toBeGreaterThan(100);
      for (const name of ["aviary", "maze"]) {
        await openPreset(page, name);
        await expect.poll(async () => (await page.title()).toLowerCase()).toContain(name);
        const { ofWindow, ofWorld } = await coverage(page);
        const where = `${name} at ${width} by ${height}`;
        // Upright, a whole world of 16 by 9 can have no more than 26%.
        expect(ofWindow, where).toBeGreaterThan(name === "maze" && height > width ? 0.24 : 0.5);
        if (name === "maze") expect(ofWorld, where).toBeGreaterThan(0.98);
      }
    }
  });

  test("a small window's panel folds for a tool, and the world stays where it is", async () => {
    const page = await bench([], { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });
    const title = page.getByRole("button", { name: "Controls" });
    await frames(page);
    const before = await camera(page);
    for (const use of [() => page.touchscreen.tap(200, 560), () => control(page, "Select and move").tap()]) {
      await title.tap();
      await expect.poll(() => title.getAttribute("aria-expanded")).toBe("true");
      await use();
      await expect.poll(() => title.getAttribute("aria-expanded")).toBe("false");
    }
    expect([await countOf(page), await camera(page)]).toEqual([1, before]);
  });

  test("the transport shows what applies, or everything on request, and messages take the room of one", async () => {
    const page = await open("?scene=workbench");
    const all = ["Restart", "Undo", "One step", "Timeline", "Speed"];
    const shown = async () => {
      const states = await Promise.all(all.map((name) => control(page, name).isVisible()));
      return all.filter((_, index) => states[index]);
    };
    expect(await shown()).toEqual(["Restart"]);
    const place = await control(page, "Pause").boundingBox();
    for (const [name, expected] of [
      ["More time options", all],
      ["More time options", ["Restart"]],
      ["Pause", all],
      ["Play", ["Restart"]],
    ]) {
      await control(page, name).click();
      await expect.poll(shown, { message: name }).toEqual(expected);
      expect(await control(page, /^(Play|Pause)$/).boundingBox()).toEqual(place);
    }
    await page.mouse.click(400, 300, { button: "right" });
    await expect.poll(shown).toEqual(["Restart", "Undo"]);

    const insist = (text) =>
      page.evaluate((words) => void window.parvi.internals.sandbox.toasts.insist(words, words), text);
    const messages = page.locator(".messages");
    const inSight = () =>
      page.locator(".toasts").evaluate((list) => {
        const { x, y, height } = list.getBoundingClientRect();
        return document.elementFromPoint(x + 30, y + height / 2).textContent;
      });
    await insist("One");
    const { height } = await messages.boundingBox();
    for (const text of ["Two", "Three"]) await insist(text);
    expect([(await messages.boundingBox()).height, await inSight()]).toEqual([height, "Three"]);
    await page.getByRole("button", { name: "Message 3 of 3" }).click();
    expect(await inSight()).toBe("One");
    await messages.getByRole("button", { name: "Dismiss" }).first().click();
    await expect.poll(inSight).toBe("Two");
  });
});

/** The theme that the caption's card and the middle of the canvas are seen to have. */
async function themesSeen(page) {
  const { data, width, height } = PNG.sync.read((await picture(page)).png);
  const card = await page.locator(".caption").evaluate((each) => getComputedStyle(each).backgroundColor);
  const greens = [Number(card.match(/\d+/g)[1]), data[4 * ((height >> 1) * width + (width >> 1)) + 1]];
  return greens.map((green) => (green > 128 ? "light" : "dark")).join(" ");
}

describe("themes", () => {
  test("the theme follows the system until it is switched, is remembered before any module runs, and prints light", async () => {
    const page = await bench([], { colorScheme: "light" });
    expect(await themesSeen(page)).toBe("light light");
    await page.emulateMedia({ colorScheme: "dark" });
    await expect.poll(() => themesSeen(page)).toBe("dark dark");
    await page.emulateMedia({ colorScheme: "light" });
    await control(page, "Dark theme").click();
    expect(await themesSeen(page)).toBe("dark dark");
    await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
    expect(await themesSeen(page)).toBe("light light");
    await page.pdf();
    expect(await themesSeen(page)).toBe("dark dark");
    expect(await page.getByRole("button", { name: "Controls" }).getAttribute("aria-expanded")).toBe("true");

    await page.route("**/assets/index-*.js", (route) =>
      route.fulfill({ contentType: "text/javascript", body: "" }),
    );
    await page.reload();
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(
      "rgb(12, 17, 28)",
    );
  });

  test("with storage blocked the theme still switches, a chart with it, and the canvas shows its focus", async () => {
    const before = () =>
      Object.defineProperty(window, "localStorage", {
        get() {
          throw new DOMException("Blocked", "SecurityError");
        },
      });
    const page = await bench([{ x: 100, y: 100, vx: 50 }], { colorScheme: "dark", before });
    await page.keyboard.press("Tab");
    const outline = await page
      .locator("#stage canvas:focus")
      .evaluate((canvas) => getComputedStyle(canvas).outline);
    expect(outline).toMatch(/solid.* 3px|3px solid/);

    await step(page, 60);
    const chart = (await folder(page, "Statistics")).locator(".chart canvas").first();
    // The mean of what is drawn, which is light on dark and dark on light.
    const ink = () =>
      chart.evaluate((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        let [sum, weight] = [0, 0];
        for (let at = 0; at < data.length; at += 4) {
          sum += data[at + 1] * data[at + 3];
          weight += data[at + 3];
        }
        return sum / weight;
      });
    await expect.poll(ink).toBeGreaterThan(150);
    await control(page, "Light theme").click();
    expect(await themesSeen(page)).toBe("light light");
    await expect.poll(ink).toBeLessThan(110);
  });

  test("in either theme, text has a contrast of 4.5 and the outlines of controls 3, on all that they lie on", async () => {
    const page = await bench();
    await page.evaluate(axe.source);
    const tooWeak = await page.evaluate(() => {
      const { Color, getContrast } = window.axe.commons.color;
      const root = document.documentElement;
      const color = (name) => new Color().parseString(getComputedStyle(root).getPropertyValue(`--${name}`));
      const needs = [
        [4.5, ["text", "faint", "accent", "warning", "error"], ["stage", "card", "raised", "hover"]],
        [4.5, ["on-accent"], ["accent"]],
        [3, ["control"], ["card", "raised"]],
      ];
      return ["dark", "light"].flatMap((theme) => {
        root.dataset.theme = theme;
        return needs.flatMap(([least, inks, grounds]) =>
          inks.flatMap((ink) =>
            grounds
              .filter((ground) => !(getContrast(color(ground), color(ink)) >= least))
              .map((ground) => `${theme}: ${ink} on ${ground}`),
          ),
        );
      });
    });
    expect(tooWeak).toEqual([]);
  });

  test("axe finds nothing in either theme: at first, in the folders, with an agent selected, and in the dialogs", async () => {
    const page = await open("?scene=predator-hunt&paused=1", { colorScheme: "dark" });
    await page.evaluate(axe.source);
    const found = new Set();
    const check = async (context = "html") => {
      // Only contrast depends on the theme.
      for (const [colorScheme, options] of [
        ["dark", {}],
        ["light", { runOnly: ["color-contrast"] }],
      ]) {
        await page.emulateMedia({ colorScheme });
        await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
        await frames(page);
        const { violations } = await page.evaluate(
          (given) => window.axe.run(...given),
          [context, { ...options, resultTypes: ["violations"] }],
        );
        for (const { id, nodes } of violations)
          for (const { html } of nodes) found.add(`${colorScheme}, ${id}: ${html.slice(0, 160)}`);
      }
    };
    await check();

    await step(page, 30);
    await page.getByRole("button", { name: "All settings" }).click();
    await select(page, { agents: [0] });
    await page.evaluate(() => window.parvi.internals.sandbox.toasts.fail("A message."));
    // Opening a folder may build more of them. axe skips what is scrolled out of sight.
    await page.addStyleTag({
      content:
        ".panel { max-height: none !important; position: absolute !important } html, body { overflow: visible !important }",
    });
    const closed = page.locator('.panel .lil-title[aria-expanded="false"]:visible');
    await expect
      .poll(() => closed.evaluateAll((titles) => titles.map((title) => title.click()).length))
      .toBe(0);
    await page.locator(".forces").waitFor();
    await check();

    for (const name of [/^Help/, /^Search/, /^Recent versions/, /^Enlarge/, /^Gallery/]) {
      await page.getByRole("button", { name }).first().dispatchEvent("click");
      await page.getByRole("dialog").waitFor();
      await check("dialog[open]");
      await page.keyboard.press("Escape");
    }
    expect([...found]).toEqual([]);
  });
});
