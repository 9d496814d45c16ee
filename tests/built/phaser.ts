// Plays examples/phaser with the keys and the mouse.
import { expect } from "vitest";

export async function playDungeon(open, url) {
  const isReady = () => window.Sprite?.length > 0;
  const page = await open(url, { viewport: { width: 1280, height: 736 }, isReady });
  // From here on the test gives each frame, so that the machine's speed decides nothing.
  const takeOver = () =>
    page.evaluate(() => {
      window.game.loop.sleep();
      window.frames = (count, milliseconds = 1000 / 60) => {
        for (let frame = 0; frame < count; frame++) window.game.headlessStep(0, milliseconds);
      };
    });
  const frames = (...inputs) => page.evaluate((each) => window.frames(...each), inputs);
  const scene = () => page.evaluate(() => window.simulation.snapshot());
  const move = (id, x, y) =>
    page.evaluate(
      ([agent, to]) => window.simulation.update("agents", [agent], to),
      [id, { x, y, vx: 0, vy: 0 }],
    );
  const status = () => page.evaluate(() => window.game.scene.scenes[0].status.text);
  const health = (id) => page.evaluate((agent) => window.Health[window.simulation.entity(agent)], id);
  await takeOver();
  expect(await status()).toBe("303 enemies, 0 cut off");

  // The player walks onto the lever.
  await move(0, 1150, 60);
  await page.keyboard.down("d");
  await frames(20);
  await page.keyboard.up("d");
  await frames(2);
  expect((await scene()).obstacles[0].open).toBe(false);
  expect(Number(/(\d+) cut off/.exec(await status())[1])).toBeGreaterThanOrEqual(1);

  // A shot hurts the first on its line, and a grenade throws it back.
  await move(1, 1100, 60);
  await move(2, 1030, 60);
  await page.mouse.click(1030, 60);
  await frames(1);
  expect([await health(1), await health(2)]).toEqual([5, 6]);
  await page.mouse.click(1100, 40, { button: "right" });
  await frames(4);
  expect((await scene()).agents[1].vy).toBeGreaterThan(60);

  await page.keyboard.press("p");
  await frames(1, 0);
  const saved = await scene();
  await page.reload();
  await expect.poll(() => page.evaluate(isReady)).toBe(true);
  await takeOver();
  expect(await health(1)).toBe(5);
  expect((await scene()).step).toBeGreaterThanOrEqual(saved.step);
  expect((await scene()).obstacles[0].open).toBe(false);
}
