import type { Controller, GUI } from "lil-gui";
import { Crosshair } from "lucide";
import { type SceneryHandle, SceneryHandles } from "../../experiments/handles.ts";
import { STAGE } from "../../render/colors.ts";
import type { Page } from "../page.ts";
import type { Tool } from "../tools/tool.ts";
import { pickControl } from "./pick-control.ts";

const REACH_PIXELS = { mouse: 12, touch: 24 };
const MAX_HANDLES_DRAWN = 400;

export interface Picking<Thing> {
  hint: string;
  /** Undefined for a control that cannot be picked. */
  fromControl(controller: Controller): Thing | undefined;
  use(thing: Thing): void;
  useHandle(handle: SceneryHandle): void;
}

/** Has the user point at a control of the panel or at a handle of the scenery. */
export function pickThing<Thing>(
  { sandbox, pointer }: Page,
  panel: GUI,
  { hint, fromControl, use, useHandle }: Picking<Thing>,
): void {
  const handles = new SceneryHandles(sandbox.world);
  const tool: Tool = {
    name: "Pick",
    key: "",
    icon: Crosshair,
    hint,
    begin: (_, { point, device }) => ({
      click() {
        const handle = handles.at(point, REACH_PIXELS[device] / sandbox.view.camera.zoom);
        // A click ends the loan of the tool, so a miss asks for it again.
        if (!handle) return queueMicrotask(() => pointer.lend(tool));
        end();
        useHandle(handle);
      },
    }),
    draft: {
      isBegun: () => true,
      finish() {},
      drop: () => end(),
      draw(pen, { view: { camera } }) {
        const { left, top, right, bottom } = camera.bounds();
        const inView = handles.points.filter(({ x, y }) => x > left && x < right && y > top && y < bottom);
        for (const { x, y } of inView.slice(0, MAX_HANDLES_DRAWN)) pen.ink(STAGE.target).ring(x, y, 7, 0.4);
      },
    },
  };
  const end = pickControl(
    panel,
    (controller) => fromControl(controller) !== undefined,
    (controller) => {
      if (pointer.tool === tool) pointer.escape();
      const thing = controller && fromControl(controller);
      if (thing) use(thing);
    },
  );
  pointer.lend(tool);
}
