/** The gallery's pictures. Each is its preset, run for a moment and drawn by the real view, so none can go stale. */
import type { Theme } from "../../render/colors.ts";
import { View } from "../../render/view.ts";
import { presetScene } from "../../scenes/presets.ts";
import type { Scene } from "../../scenes/scene.ts";
import { createEngine } from "../../simulation/create.ts";
import { refreshScenery } from "../../simulation/derived/refresh.ts";
import { element } from "../dom.ts";

export const THUMBNAIL = { width: 480, height: 270 };
const MAX_STEPS = 200;
/** Agents times steps. A crowded preset gets no more at first, and is painted again once the others are done. */
const MAX_WORK = 600_000;
/** Fewer steps would show only the noise that a scene starts from. */
const MIN_STEPS = 120;
const CROWDED_STEPS = 600;
const SLICE_MS = 12;
/** Pixels for a unit of the world. A large open world is cropped, to keep its agents visible. */
const MIN_ZOOM = 0.5;

/** Paints and removes the waiting canvases one by one, those in sight first, for as long as `isWanted`. */
export async function paintThumbnails(
  waiting: Map<string, HTMLCanvasElement>,
  theme: Theme,
  isWanted: () => boolean,
): Promise<void> {
  const studio = element("div");
  studio.style.cssText = `position: fixed; visibility: hidden; width: ${THUMBNAIL.width}px; height: ${THUMBNAIL.height}px`;
  document.body.append(studio);
  const view = new View(studio);
  view.theme = theme;
  const hurried = new Map<string, HTMLCanvasElement>();
  try {
    while (waiting.size > 0) {
      const [[preset, canvas]] = [...waiting].sort(([, one], [, other]) => offCenter(one) - offCenter(other));
      const steps = await paint(view, preset, canvas, isWanted);
      if (steps === 0) return;
      if (steps < MAX_STEPS) hurried.set(preset, canvas);
      waiting.delete(preset);
    }
    for (const [preset, canvas] of hurried) await paint(view, preset, canvas, isWanted, CROWDED_STEPS);
  } finally {
    view.dispose();
    studio.remove();
  }
}

function offCenter(canvas: HTMLCanvasElement): number {
  const { top, bottom } = canvas.getBoundingClientRect();
  return Math.abs(top + bottom - innerHeight);
}

/** A crowd too large for `MIN_STEPS` is thinned, and starts closer together so that it is still one cloud. */
function thinned(scene: Scene): Scene {
  const { spawn = [] } = scene;
  const share = MAX_WORK / MIN_STEPS / spawn.reduce((sum, { count }) => sum + count, 0);
  for (const rule of share < 1 ? spawn : []) {
    rule.count = Math.ceil(rule.count * share);
    if (!rule.region) continue;
    const { x, y, width, height } = rule.region;
    const inset = (1 - share) / 2;
    rule.region = {
      x: x + inset * width,
      y: y + inset * height,
      width: share * width,
      height: share * height,
    };
  }
  return scene;
}

/** Returns the steps that it took, or 0 if it gave up. */
async function paint(
  view: View,
  preset: string,
  canvas: HTMLCanvasElement,
  isWanted: () => boolean,
  wantedSteps?: number,
): Promise<number> {
  const engine = await createEngine(wantedSteps ? preset : thinned(presetScene(preset)), { threads: 1 });
  try {
    const { world } = engine;
    const { page, world: size } = world.settings;
    const steps = wantedSteps ?? Math.min(MAX_STEPS, Math.ceil(MAX_WORK / engine.agents().count));
    while (world.step < steps) {
      await new Promise((resolve) => setTimeout(resolve));
      if (!isWanted()) return 0;
      const until = performance.now() + SLICE_MS;
      while (world.step < steps && performance.now() < until) await engine.step();
    }
    view.coloring = page.colorBy ?? "species";
    view.camera.fit(size, { left: 0, top: 0, right: 0, bottom: 0 });
    if (size.border === "wrap") {
      view.camera.fill(size);
      view.camera.zoom = Math.max(view.camera.zoom, MIN_ZOOM);
    }
    refreshScenery(world);
    view.sync(world);
    view.draw();
    canvas.getContext("2d")?.drawImage(view.canvas, 0, 0, canvas.width, canvas.height);
    canvas.classList.add("painted");
    return steps;
  } finally {
    await engine.dispose();
  }
}
