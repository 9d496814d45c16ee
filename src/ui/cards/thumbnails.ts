/** The gallery's pictures. Each is its preset, run for a moment and drawn by the real view, so none can go stale. */
import type { Theme } from "../../render/colors.ts";
import { View } from "../../render/view.ts";
import { presetScene } from "../../scenes/presets.ts";
import { createEngine } from "../../simulation/create.ts";
import { refreshScenery } from "../../simulation/derived/refresh.ts";
import { element } from "../dom.ts";

export const THUMBNAIL = { width: 480, height: 270 };
const STEPS = 200;
/** A crowd this large is noise for longer, until it has gathered. */
const CROWD = 10_000;
const CROWD_STEPS = 600;
const SLICE_MS = 12;
/** Pixels for a unit of the world. A large open world is cropped, to keep its agents visible. */
const MIN_ZOOM = 0.5;

/** Paints and removes the waiting canvases one by one, those in sight first, for as long as `isWanted`. */
export async function paintThumbnails(
  waiting: Map<string, HTMLCanvasElement>,
  theme: Theme,
  isWanted: () => boolean,
): Promise<void> {
  const container = element("div");
  container.style.cssText = `position: fixed; visibility: hidden; width: ${THUMBNAIL.width}px; height: ${THUMBNAIL.height}px`;
  document.body.append(container);
  const view = new View(container);
  view.theme = theme;
  const crowds = [...waiting.keys()].filter(isCrowd);
  // A crowd takes seconds, so it waits for the others that are in sight.
  const turnOf = ([preset, canvas]: [string, HTMLCanvasElement]): number =>
    offCenter(canvas) + (crowds.includes(preset) ? innerHeight : 0);
  try {
    while (waiting.size > 0) {
      const [[preset, canvas]] = [...waiting].sort((one, other) => turnOf(one) - turnOf(other));
      if (!(await paint(view, preset, canvas, isWanted))) return;
      waiting.delete(preset);
    }
  } finally {
    view.dispose();
    container.remove();
  }
}

function offCenter(canvas: HTMLCanvasElement): number {
  const { top, bottom } = canvas.getBoundingClientRect();
  return Math.abs(top + bottom - innerHeight);
}

function isCrowd(preset: string): boolean {
  return (presetScene(preset).spawn ?? []).some(({ count }) => count >= CROWD);
}

/** False if it gave up. */
async function paint(
  view: View,
  preset: string,
  canvas: HTMLCanvasElement,
  isWanted: () => boolean,
): Promise<boolean> {
  const engine = await createEngine(preset, { threads: 1 });
  try {
    const { world } = engine;
    const { page, world: size } = world.settings;
    const steps = isCrowd(preset) ? CROWD_STEPS : STEPS;
    while (world.step < steps) {
      await new Promise((resolve) => setTimeout(resolve));
      if (!isWanted()) return false;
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
    return true;
  } finally {
    await engine.dispose();
  }
}
