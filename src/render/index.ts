/** `parvi/render`: the three.js view, for a page of one's own. */

import { SceneError, unknownName } from "../ecs/errors.ts";
import { refreshScenery } from "../simulation/derived/refresh.ts";
import { Engine } from "../simulation/engine.ts";
import type { Simulation } from "../simulation/simulation.ts";
import { THEMES, type Theme } from "./colors.ts";
import { View } from "./view.ts";

export interface SimulationView {
  readonly canvas: HTMLCanvasElement;
  /** Default: "dark". */
  theme: Theme;
  /** Draws the simulation. A `progress` below 1 shows the agents that far along their last step. */
  render(progress?: number): void;
  /** Puts a point of the world in the middle, at `zoom` pixels a unit. With no arguments, shows the whole world again. */
  lookAt(x?: number, y?: number, zoom?: number): void;
  /** The point of the world under a pointer event's `clientX` and `clientY`. */
  toWorld(clientX: number, clientY: number): { x: number; y: number };
  dispose(): void;
}

/** Fills `container`, which needs a size of its own, with a view. Throws if there is no WebGL 2. */
export function createView(container: HTMLElement, simulation: Simulation): SimulationView {
  if (!(simulation instanceof Engine))
    throw new TypeError("createView needs the simulation that createSimulation resolves to.");
  const view = new View(container);
  const { camera, canvas } = view;
  let shownVersion = -1;
  const frame = (): void => {
    if (!camera.hasMoved) camera.fit(simulation.world.settings.world);
  };
  const render = (progress = 1): void => {
    frame();
    if (!simulation.isMidStep && shownVersion !== simulation.version) {
      refreshScenery(simulation.world);
      view.sync(simulation.world);
      shownVersion = simulation.version;
    }
    view.draw(progress);
  };
  frame();
  view.onBlank = () => {
    shownVersion = -1;
    render();
  };
  return {
    canvas,
    get theme() {
      return view.theme;
    },
    set theme(theme) {
      if (!THEMES.includes(theme)) throw new SceneError(unknownName("theme", String(theme), THEMES));
      view.theme = theme;
    },
    render,
    lookAt(x, y = camera.y, zoom = camera.zoom) {
      Object.assign(camera, x === undefined ? { hasMoved: false } : { x, y, zoom, hasMoved: true });
      frame();
    },
    toWorld(clientX, clientY) {
      const { left, top } = canvas.getBoundingClientRect();
      return camera.toWorld({ x: clientX - left, y: clientY - top });
    },
    dispose: () => view.dispose(),
  };
}

export { createLayer, type LayerOptions, type SimulationLayer } from "./layer.ts";
