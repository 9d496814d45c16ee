import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { scratchFolder, serve } from "../built/processes.ts";
import { sceneOf, step, test, toasts, useBrowser } from "./page.ts";

const open = useBrowser();

test("a plugin may import from folders below and above its own, and a change there is taken up", async () => {
  const folder = scratchFolder();
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  write("common.mjs", "export const PUSH = 60;");
  write("rules/my lib/push.mjs", 'export { PUSH } from "../../common.mjs";');
  const plugin = write(
    "rules/main.mjs",
    `import { PUSH } from "./my lib/push.mjs";
    export default (parvi) => parvi.defineBehavior({ name: "push", steer: (agent, _, force) => force.set(PUSH, 0) });`,
  );
  const scene = { species: { a: { behaviors: { push: { weight: 1 } } } }, agents: [{ x: 9, y: 9 }] };
  const server = await serve([write("scene.json", JSON.stringify(scene)), "--plugin", plugin]);
  onTestFinished(server.stop);
  const page = await open(`${server.url}&paused=1`);
  await step(page, 1);
  write("common.mjs", "export const PUSH = 120;");
  await expect.poll(() => toasts(page)).toContain("Reloaded");
  await step(page, 1);
  expect((await sceneOf(page)).agents[0].vx).toBeCloseTo(3);
});
