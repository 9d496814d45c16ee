// Plays examples/game with the mouse, by a shepherd's rule: get behind the sheep that is furthest from the pen.
import { expect } from "vitest";

/** Frames come when the test says, a quarter of a second apart, so a slow machine plays the same game. */
function takeOverFrames() {
  let now = 0;
  let waiting;
  const request = window.requestAnimationFrame;
  window.requestAnimationFrame = (callback) => {
    // The game waits with a promise's nameless `resolve`. Playwright has callbacks of its own.
    if (!window.simulation || callback.name) return request(callback);
    waiting = callback;
  };
  window.nextFrame = async () => {
    const callback = waiting;
    waiting = undefined;
    now += 250;
    callback?.(now);
    while (!waiting && !document.querySelector("dialog").open) await new Promise((go) => setTimeout(go));
  };
}

export async function playGame(open, url) {
  const page = await open(url, { before: takeOverFrames, isReady: () => window.simulation });
  const { world } = await page.evaluate(() => window.simulation.snapshot());
  const box = await page.locator("canvas").boundingBox();
  const zoom = Math.min(box.width / world.width, box.height / world.height);
  const scores = new Set();
  for (;;) {
    const { out, score, isOver } = await page.evaluate(async () => {
      await window.nextFrame();
      await window.nextFrame();
      return {
        out: window.simulation.snapshot().agents.filter(({ state }) => state && state !== "home"),
        score: document.querySelector("#score").value,
        isOver: document.querySelector("dialog").open,
      };
    });
    expect(score).toBe(`${24 - out.length} of 24 home`);
    scores.add(score);
    if (isOver) break;
    const away = ({ x, y }) => Math.hypot(x - 800, y - 250);
    const [last] = out.sort((first, second) => away(second) - away(first));
    const behind = 1 + 90 / away(last);
    await page.mouse.move(
      Math.max(box.x + box.width / 2 + (800 + (last.x - 800) * behind - world.width / 2) * zoom, 1),
      box.y + Math.min(Math.max(box.height / 2 + (last.y - 250) * behind * zoom, 1), box.height - 1),
    );
  }
  expect(await page.locator("h2").innerText()).toMatch(/^All home, with \d+ s to spare/);
  expect(scores.size).toBeGreaterThan(3);
}
