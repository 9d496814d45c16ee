// The rule editor, used as a pupil would, mistakes included.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { scratchFolder } from "../built/processes.ts";
import {
  answer,
  choose,
  downloaded,
  drop,
  enter,
  field,
  folder,
  frames,
  inPage,
  pressInFiles,
  reload,
  sceneOf,
  seek,
  step,
  stepOf,
  test,
  toasts,
  useBrowser,
} from "./page.ts";

const open = useBrowser();

const SCENE = {
  name: "Birds",
  world: { width: 400, height: 300 },
  species: { bird: { behaviors: { separation: {}, alignment: {} } } },
  spawn: [{ count: 40 }],
  page: {
    experiment: {
      vary: [{ path: "species.bird.maxSpeed", label: "speed", values: [150] }],
      outcome: "bird.speedMean",
      seeds: 1,
      seconds: 1,
      scatter: false,
    },
  },
};

const editorOf = (page) => page.getByRole("region", { name: "Rule editor" });
const statusOf = (page) => editorOf(page).locator("> p");
const codeOf = (page) => editorOf(page).locator(".cm-content");
const tuningsOf = async (page) => (await sceneOf(page)).species.bird.behaviors;

async function openBirds() {
  const page = await open("?scene=workbench&paused");
  await drop(page, "birds.json", JSON.stringify(SCENE));
  await expect.poll(async () => (await sceneOf(page)).name).toBe("Birds");
  await page.getByRole("button", { name: "Write a rule" }).click();
  await codeOf(page).waitFor();
  return page;
}

async function write(page, text) {
  await codeOf(page).focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

/** Gives what the editor then says. */
async function apply(page, text?) {
  if (text) await write(page, text);
  await codeOf(page).press("Control+Enter");
  await expect.poll(() => statusOf(page).innerText(), { interval: 20 }).not.toBe("Applying…");
  return statusOf(page).innerText();
}

/** The body is on line 4. */
const behavior = (body, { name = "drift", parameters = "push: { default: 30 }" } = {}) =>
  `import { defineBehavior } from "parvi";
defineBehavior({ name: "${name}", parameters: { ${parameters} },
  steer(agent, p, force) {
    ${body}
  },
});`;

test("a rule is one step of undo and of the timeline, keeps its sliders, and runs alike under --plugin", async () => {
  const page = await openBirds();
  await step(page, 5);
  const before = await sceneOf(page);
  expect(await apply(page)).toBe("Applied. Switched on for bird: huddle.");
  await enter(editorOf(page), /swirl/, "1.5");
  await step(page, 5);
  const underFirst = await sceneOf(page);
  expect(underFirst.species.bird.behaviors.huddle).toMatchObject({ enabled: true, weight: 2, swirl: 1.5 });
  await editorOf(page).getByRole("button", { name: "Show its arrow" }).click();
  await expect.poll(() => page.locator(".arrow-labels").innerText()).toContain("huddle");
  // With the agent at the editor's very edge, each label is still clear of it.
  const editor = await editorOf(page).boundingBox();
  const edge = editor.x + editor.width;
  const toEdge = ({ sandbox: { view }, stage }, x) =>
    view.camera.pan(x - view.camera.toScreen(stage.anchor).x, 0);
  await inPage(page, toEdge, edge + 2);
  const leftmost = (labels) => Math.min(...labels.map((label) => label.getBoundingClientRect().left));
  await frames(page);
  expect(await page.locator(".arrow-labels span").evaluateAll(leftmost)).toBeGreaterThanOrEqual(edge - 1);

  await step(page, 2);
  const parameters = "swirl: { default: 0 }, lift: { default: 7 }";
  await apply(page, behavior("force.set(p.swirl, p.lift);", { name: "huddle", parameters }));
  expect((await tuningsOf(page)).huddle).toMatchObject({ weight: 1, swirl: 1.5, lift: 7 });
  await step(page, 2);
  await editorOf(page).getByRole("combobox").first().selectOption("A component and a system");
  expect(await apply(page)).toBe("Applied. Switched on for bird: vigor, tire, pause.");
  expect(Object.keys(await tuningsOf(page))).toEqual(["separation", "alignment", "pause"]);
  await step(page, 5);
  const end = await sceneOf(page);

  // The past is played again with the code that it had.
  for (const [moment, scene] of [
    [10, underFirst],
    [19, end],
  ]) {
    await seek(page, moment);
    expect(await sceneOf(page)).toEqual(scene);
  }

  const scratch = scratchFolder();
  const [plugin, scene, out] = ["rule.mjs", "scene.json", "out.json"].map((name) => join(scratch, name));
  writeFileSync(scene, await downloaded(page, () => page.keyboard.press("Control+s")));
  expect(await toasts(page)).toContain("A file holds no code, and this scene needs tiring.mjs.");
  expect(readFileSync(scene, "utf8")).not.toContain("defineSystem");
  writeFileSync(
    plugin,
    await downloaded(page, () => page.getByRole("button", { name: "Download as a plugin" }).click()),
  );
  execFileSync(process.execPath, [
    "dist/lib/cli/main.js",
    "run",
    scene,
    "--plugin",
    plugin,
    "--steps",
    "300",
    "--out",
    out,
  ]);
  await step(page, 300);
  const { agents } = await sceneOf(page);
  expect(JSON.parse(readFileSync(out, "utf8")).agents).toEqual(JSON.parse(JSON.stringify(agents)));

  // A renamed field starts afresh, the other keeps its values, and undo brings both back.
  await apply(page, readFileSync(plugin, "utf8").replaceAll("isResting", "isSpent"));
  const levelsOf = (list) => list.map(({ components }) => components?.vigor?.level);
  expect(new Set(levelsOf(agents)).size).toBeGreaterThan(10);
  expect(levelsOf((await sceneOf(page)).agents)).toEqual(levelsOf(agents));
  const undo = () => inPage(page, ({ sandbox }) => sandbox.revert("undo"));
  await undo();
  expect((await sceneOf(page)).agents).toEqual(agents);
  await inPage(page, ({ scenes }) => scenes.restart());
  expect(await stepOf(page)).toBe(0);
  for (let count = 0; count < 5; count++) await undo();
  expect((await sceneOf(page)).species).toEqual(before.species);
});

test("a mistake is shown on its line, and the last good code goes on", async () => {
  const page = await openBirds();
  await write(page, "agent.flo");
  await page.keyboard.press("Control+Space");
  await expect
    .poll(() => page.locator(".cm-completionLabel").allInnerTexts())
    .toEqual(["flockmates", "flow"]);
  await apply(page, behavior("force.set(p.push, 0);"));
  await enter(editorOf(page), /push/, "44");
  const good = await sceneOf(page);

  for (const [text, line, words] of [
    [behavior("force.set(1, ;"), 4, "syntax error"],
    [`${behavior("")}\nnothing();`, 7, "nothing is not defined"],
    [behavior("", { name: "separation" }), 2, "is taken"],
    [behavior("agent.mates();"), 4, "not a function"],
    [behavior("force.set(p.psuh, 0);\nagent.random();"), 4, "not finite"],
    [behavior("const down = (n) => down(n + 1) + 1; down(0);"), 4, "calls itself"],
    [`${behavior("")}\nawait new Promise(() => {});`, 7, "does not come"],
    [
      behavior(
        "for (;;) try {\nfor (const mate of agent.flockmates()) mate.dx; } catch {} finally { continue; }",
      ),
      4,
      "does not end",
    ],
  ]) {
    expect(await apply(page, text)).toMatch(new RegExp(`line ${line}: .*${words}`));
    const marked = await page.locator(".cm-line:has(.cm-lintRange-error)").innerText();
    expect(marked).toBe(text.split("\n")[line - 1]);
    expect(await sceneOf(page)).toEqual(good);
  }

  // In an experiment's worker, and then while it plays on two threads.
  await apply(page, behavior("let n = 0; while (agent.time > 0.05) n++;", { name: "late" }));
  await (await folder(page, "Experiment")).getByRole("button", { name: "Run the experiment" }).click();
  await expect.poll(() => toasts(page)).toContain("line 4: this loop does not end");
  await inPage(page, async ({ sandbox: { engine, player } }) => {
    engine.scaler.wanted = 2;
    await engine.startThreads();
    if (!engine.stepper.pool?.canRun({ name: "late", canFail: true }))
      throw new Error("No worker has the code.");
    player.isPaused = false;
  });
  await expect
    .poll(() => statusOf(page).innerText())
    .toMatch(/line 4: this loop does not end.*last good code goes on/);
  await expect.poll(() => stepOf(page)).toBeGreaterThan(10);
  expect(await tuningsOf(page)).toEqual(good.species.bird.behaviors);
});

test("a reload keeps the texts and runs none, and a dropped plugin runs only when applied", async () => {
  const page = await openBirds();
  const applied = `${behavior("force.set(p.push, 0);")}\nglobalThis.ran = "applied";`;
  await apply(page, applied);
  await enter(editorOf(page), /push/, "44");
  const scene = await sceneOf(page);
  const file = await downloaded(page, () => page.keyboard.press("Control+s"));
  const exported = await downloaded(page, () => pressInFiles(page, "Export HTML"));
  await write(page, "// half an idea");
  await drop(page, "gift.mjs", 'globalThis.ran = "dropped";');
  await expect.poll(() => codeOf(page).innerText()).toContain("dropped");
  expect(await page.evaluate("globalThis.ran")).toBe("applied");

  await page.reload();
  await page.getByRole("button", { name: "Restore it" }).click();
  await page.getByRole("button", { name: "Write a rule" }).click();
  await expect.poll(() => codeOf(page).innerText()).toContain("dropped");
  await editorOf(page).getByRole("combobox").first().selectOption({ index: 1 });
  expect(await codeOf(page).innerText()).toBe("// half an idea");
  expect(await page.evaluate("globalThis.ran")).toBeUndefined();
  await inPage(page, ({ sandbox }) => void Object.assign(sandbox.player, { isPaused: true }));
  await page.getByRole("button", { name: "Apply it and open" }).click();
  await expect.poll(() => sceneOf(page)).toEqual(scene);
  await expect.poll(() => field(editorOf(page), /push/).inputValue()).toBe("44");

  // A file gets the same offer, from the code that the browser keeps or that the file holds.
  for (const [name, contents] of [
    ["birds.json", file],
    ["birds.html", exported],
  ]) {
    await reload(page);
    await inPage(page, ({ sandbox }) => void Object.assign(sandbox.player, { isPaused: true }));
    await choose(page, "Open file", name, contents);
    await expect.poll(() => toasts(page)).toMatch(/That scene needs .*huddle.mjs/);
    expect(await page.evaluate("globalThis.ran")).toBeUndefined();
    await answer(page, "Apply it and open");
    await expect.poll(async () => (await sceneOf(page)).species).toEqual(scene.species);
  }
  await choose(page, "Open file", "other.mjs", "// chosen");
  await expect.poll(() => codeOf(page).innerText()).toBe("// chosen");
  await codeOf(page).press("Control+k");
  await page.keyboard.type("maze");
  expect([await page.locator("dialog.search input").count(), await codeOf(page).innerText()]).toEqual([
    1,
    "// chosen",
  ]);
});

test("an exported lesson gives a pupil's rule back, and its own code does not run again after the page has hung", async () => {
  const [plugin, scene, html] = ["rule.mjs", "scene.json", "lesson.html"].map((name) =>
    join(scratchFolder(), name),
  );
  writeFileSync(
    plugin,
    'globalThis.ran = true; export default (parvi) => parvi.defineBehavior({ name: "drift", steer() {} });',
  );
  const birds = { name: "Birds", species: { bird: { behaviors: { drift: {} } } }, spawn: [{ count: 3 }] };
  writeFileSync(scene, JSON.stringify({ ...birds, page: { lesson: { question: "Why?", rules: true } } }));
  execFileSync(process.execPath, [
    "dist/lib/cli/main.js",
    "export",
    scene,
    "--plugin",
    plugin,
    "--out",
    html,
  ]);
  // A page that hangs is never told that it is being left.
  const before = () =>
    addEventListener("pagehide", (event) => globalThis.hangs && event.stopImmediatePropagation(), true);
  const page = await open(`${pathToFileURL(html)}?paused=1`, { before });
  expect(await page.evaluate("globalThis.ran")).toBe(true);
  const openEditor = () => page.getByRole("button", { name: "Write a rule of your own" }).click();
  await openEditor();
  await apply(page, `${behavior("force.set(p.push, 0);")}\nglobalThis.ran = "good";`);
  await enter(editorOf(page), /push/, "44");
  await apply(page, "broken(");
  await reload(page);
  await expect.poll(() => toasts(page)).toContain("Restore it");
  await openEditor();
  const texts = editorOf(page).getByRole("combobox").first();
  await texts.selectOption(await texts.locator("option", { hasText: "as applied" }).getAttribute("value"));
  expect(await codeOf(page).innerText()).toContain('"good"');
  await answer(page, "Restore it");
  expect(await page.evaluate("globalThis.ran")).toBe(true);
  await answer(page, "Apply it and open");
  await expect.poll(async () => (await tuningsOf(page)).drift.push).toBe(44);
  expect(await page.locator(".lesson").count()).toBe(1);

  await page.evaluate("globalThis.hangs = true");
  await page.reload();
  await page.getByRole("button", { name: "Show the code" }).click();
  await expect.poll(() => codeOf(page).innerText()).toContain("globalThis.ran");
  expect(await page.evaluate("globalThis.ran")).toBeUndefined();
});
