import { expect } from "vitest";
import { choosePreset, onScreen, sceneOf, step, test, useBrowser } from "./page.ts";

const open = useBrowser();

test("sheepdog opens with the dog at the pointer's call, and the next scene has the usual tool", async () => {
  const page = await open("?scene=sheepdog&paused=1");
  const status = () => page.locator(".tool-status").innerText();
  await expect.poll(status).toContain("Hold to steer the dog");
  const [x, y] = await onScreen(page, { x: 900, y: 250 });
  await page.mouse.move(x, y);
  await page.mouse.down();
  await step(page, 150);
  const dog = (await sceneOf(page)).agents.find(({ species }) => species === "dog");
  expect(Math.hypot(dog.x - 900, dog.y - 250)).toBeLessThan(4);
  await page.mouse.up();
  await choosePreset(page, "feeder");
  await expect.poll(status).toContain("Click");
});
