import type { Controller, GUI } from "lil-gui";
import { Crosshair } from "lucide";
import { roundRange, type SceneryHandle, SceneryHandles } from "../../experiments/handles.ts";
import { STAGE } from "../../render/colors.ts";
import type { Page } from "../page.ts";
import type { Tool } from "../tools/tool.ts";
import { pickControl } from "./pick-control.ts";

const REACH_PIXELS = { mouse: 12, touch: 24 };
const MAX_HANDLES_DRAWN = 400;

interface Picking<Thing> {
  hint: string;
  /** Undefined for a control that cannot be picked. */
  fromControl(controller: Controller): Thing | undefined;
  use(thing: Thing): void;
  useHandle(handle: SceneryHandle, range: Range): void;
  /** A pillar can be picked for its radius, or for whether it is there at all. `use` gets its path. */
  pillar: { question: string; use(path: string): void };
}

type Range = ReturnType<typeof roundRange>;

/** A size goes by its present value, and a place by the world's width. */
function rangeOf({ varied, value, circle }: SceneryHandle, worldWidth: number): Range {
  const isSize = circle !== undefined || varied.scale !== undefined;
  return isSize
    ? roundRange(0.5 * value, 2.5 * value)
    : roundRange(value - worldWidth / 10, value + worldWidth / 10);
}

/** Has the user point at a control of the panel or at a handle of the scenery. */
export async function pickThing<Thing>(
  { sandbox, pointer }: Page,
  panel: GUI,
  { hint, fromControl, use, useHandle, pillar }: Picking<Thing>,
): Promise<void> {
  const handles = await sandbox.between(() => new SceneryHandles(sandbox.world));
  const tool: Tool = {
    name: "Pick",
    key: "",
    icon: Crosshair,
    hint,
    begin: (_, { point, device }) => ({
      click() {
        const handle = handles.at(point, REACH_PIXELS[device] / sandbox.view.camera.zoom);
        // The tool is good for one click, so a miss asks for it again.
        if (!handle) return queueMicrotask(() => pointer.useOnce(tool));
        end();
        const useSize = (): void => useHandle(handle, rangeOf(handle, sandbox.settings.world.width));
        const path = handle.circle?.path;
        if (!path?.startsWith("obstacles")) return useSize();
        sandbox.toasts.insist(
          "pick",
          pillar.question,
          { label: "There or not", run: () => pillar.use(path) },
          { label: "Its radius", run: useSize },
        );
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
  pointer.useOnce(tool);
}
