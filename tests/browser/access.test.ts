// The page by keyboard, with a screen reader, and on small screens.
import { describe, expect } from "vitest";
import { countOf, frames, stepOf, test, useBrowser } from "./page.ts";

const open = useBrowser();

async function bench(agents = [], options = {}) {
  const page = await open("?scene=workbench&paused=1", options);
  await page.evaluate((list) => window.parvi.simulation.add({ agents: list }), agents);
  return page;
}

const camera = (page) =>
  page.evaluate(() => (({ x, y, zoom }) => ({ x, y, zoom }))(window.parvi.internals.sandbox.view.camera));

describe("for everyone", () => {
  test("? opens the help card, and the tools can be reached and used by keyboard", async () => {
    const page = await bench();
    await page.keyboard.press("?");
    expect(await page.getByRole("dialog").innerText()).toContain("Pause or play");
    await page.keyboard.press("Escape");
    await page.keyboard.press("Enter");
    expect(await countOf(page)).toBe(1);
    const reached = [];
    while (reached.length < 24) {
      await page.keyboard.press("Tab");
      reached.push(
        await page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent),
      );
    }
    expect(reached).toEqual(expect.arrayContaining(["Erase", "Play", "Timeline", "Undo", "Controls"]));
  });

  test.each([
    [770, 700],
    [844, 390],
    [1000, 700],
  ])("at %d by %d the timeline has room to be dragged", async (width, height) => {
    const page = await open("?scene=aviary", { viewport: { width, height } });
    expect((await page.getByRole("slider", { name: "Timeline" }).boundingBox()).width).toBeGreaterThan(100);
  });

  test("with reduced motion preferred, it opens paused", async () => {
    const page = await open("", { reducedMotion: "reduce" });
    await page.waitForTimeout(300);
    expect(await stepOf(page)).toBe(0);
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
