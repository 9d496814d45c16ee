// Random sequences of building, playing, rewinding, restarting, undoing, saving, loading and reloading.
// `SEQUENCES=50 npx vitest run any-order` tries many more.
import { expect } from "vitest";
import { dice } from "../helpers.ts";
import { answer, downloaded, drop, inPage, sceneOf, step, test, useBrowser } from "./page.ts";

const open = useBrowser();
const ACTIONS = 60;

/** Each thing that is built has a number, from 5001 up, that shows in a scene's text. */
const BUILDS = [
  (mark) => window.parvi.simulation.add({ obstacles: [{ x: mark, y: 0, x2: mark, y2: 50 }] }),
  (mark) => window.parvi.simulation.add({ targets: [{ x: mark, y: 0 }] }),
  (mark) =>
    window.parvi.simulation.add({ agents: [{ species: "boid", x: 9, y: 9, maxForce: mark, behaviors: [] }] }),
  (mark) => window.parvi.simulation.set(`species.kind${mark}`, { radius: 3 }),
  (mark) => window.parvi.simulation.set("name", `${window.parvi.simulation.snapshot().name} ${mark}`),
];
const marksIn = (scene) => [...new Set(JSON.stringify(scene).match(/(?<![\d.])5\d{3}(?![\d.])/g))].sort();

async function settle(page) {
  await page.waitForFunction(() => {
    const { autosave } = window.parvi?.internals.storage ?? {};
    return autosave?.pending === 0;
  });
}

/** What the stage holds at the end of the timeline. */
async function builtOn(page) {
  const read = () => window.parvi.internals.sandbox.asBuilt(() => window.parvi.simulation.snapshot());
  return marksIn(await page.evaluate(read));
}

const seeds = Array.from({ length: Number(process.env.SEQUENCES ?? 1) }, (_, index) => index + 1);

test.each(seeds)("whatever was built is on the stage or one step away, seed %d", async (seed) => {
  const roll = dice(seed);
  const page = await open("?scene=workbench", { reducedMotion: "reduce" });

  const onStage = async () => marksIn(await sceneOf(page));
  const revert = (way) => inPage(page, ({ sandbox }, to) => sandbox.between(() => sandbox.revert(to)), way);
  let [built, next, file] = [[], 5001];
  /** Whether what is built is all in a file or in nobody's hands, and so is not among the versions. */
  let isUntouched = true;

  /** After something that may take things off the stage: the message's button brings them back, or they stay away. */
  async function expectOffer(label) {
    const left = await builtOn(page);
    if (isUntouched || built.every((mark) => left.includes(mark))) return left;
    await page.locator(".toasts").getByRole("button", { name: label }).waitFor();
    if (roll() < 0.3) return left;
    await answer(page, label);
    await expect.poll(onStage).toEqual(built);
    return built;
  }

  const actions = {
    async build() {
      const mark = next++;
      const shown = await onStage();
      await page.evaluate(BUILDS[Math.floor(roll(0, BUILDS.length))], mark);
      expect(await onStage()).toEqual([...shown, `${mark}`]);
      built = await expectOffer("Bring it back");
      isUntouched = false;
    },
    play: () => step(page, Math.ceil(roll(0, 50))),
    rewind: () =>
      inPage(page, ({ sandbox }, share) => sandbox.seek(Math.floor(share * sandbox.history.end)), roll()),
    async restart() {
      await inPage(page, ({ scenes }) => scenes.restart());
      expect(await onStage()).toEqual(built);
    },
    async undo() {
      if (await inPage(page, ({ sandbox }) => sandbox.history.stacks.undo.length === 0)) return;
      await revert("undo");
      if (roll() < 0.5) await revert("redo");
      else built = await builtOn(page);
    },
    async save() {
      file = { marks: await onStage(), text: await downloaded(page, () => page.keyboard.press("Control+s")) };
    },
    async load() {
      if (!file) return;
      const loads = await inPage(page, ({ sandbox }) => sandbox.loads);
      await drop(page, "saved.json", file.text);
      await expect.poll(() => inPage(page, ({ sandbox }) => sandbox.loads)).toBeGreaterThan(loads);
      expect(await onStage()).toEqual(file.marks);
      const before = built;
      built = await expectOffer("Bring it back");
      isUntouched = built !== before;
    },
    async reload() {
      await page.evaluate(() => history.replaceState(null, "", "?scene=workbench"));
      await page.reload();
      await settle(page);
      const before = built;
      built = await expectOffer("Restore it");
      isUntouched = built !== before;
      file = built === before ? file : undefined;
    },
  };
  const deck = "build build build build play play play rewind rewind restart undo undo save load".split(" ");
  const done = [];
  for (let turn = 1; turn <= ACTIONS; turn++) {
    done.push(turn % 25 === 0 ? "reload" : deck[Math.floor(roll(0, deck.length))]);
    await actions[done.at(-1)]().catch((error) => {
      throw new Error(`After ${done.join(", ")}: ${error.message}`, { cause: error });
    });
    expect(await builtOn(page), done.join(", ")).toEqual(built);
  }
});
