/** Has the user point at what to pin: a control or a chart of the panel, or a handle of the scenery. */

import type { Controller, GUI } from "lil-gui";
import { Pin } from "lucide";
import { roundRange, type SceneryHandle, SceneryHandles } from "../../experiments/handles.ts";
import { STAGE } from "../../render/colors.ts";
import type { PinnedChart, PinnedControl } from "../../settings/lesson.ts";
import { pickControl } from "../input/pick-control.ts";
import type { Page } from "../page.ts";
import { accessibleName, bindingOf } from "../panel/labels.ts";
import { chartedBy } from "../panel/statistics.ts";
import type { Sandbox } from "../state/sandbox.ts";
import type { Tool } from "../tools/tool.ts";
import { pinPathOf } from "./pins.ts";

const REACH_PIXELS = { mouse: 12, touch: 24 };
const MAX_HANDLES_DRAWN = 400;

function fromControl(sandbox: Sandbox, controller: Controller): PinnedControl | PinnedChart | undefined {
  const path = pinPathOf(sandbox, controller);
  if (path === undefined) return chartedBy(controller);
  const binding = bindingOf(controller);
  const own = (binding?.fullLabel ?? binding?.label ?? controller._name).replace(/, featured$/, "");
  const isAmbiguous = sandbox.settings.species.length > 1 && path.startsWith("species.");
  return { path, label: isAmbiguous ? accessibleName(controller.parent, own) : own };
}

function fromHandle({ settings }: Sandbox, { varied, value, circle }: SceneryHandle): PinnedControl {
  const reach = settings.world.width / 10;
  const isSize = circle !== undefined || varied.scale !== undefined;
  const { from, to } = isSize
    ? roundRange(0.5 * value, 2.5 * value)
    : roundRange(value - reach, value + reach);
  return { scale: 1, ...varied, from, to };
}

export function pickPin(
  { sandbox, pointer }: Page,
  panel: GUI,
  use: (pin: PinnedControl | PinnedChart) => void,
): void {
  const handles = new SceneryHandles(sandbox.world);
  const tool: Tool = {
    name: "Pin",
    key: "",
    icon: Pin,
    hint: "Click a setting or a chart in the panel, a wall's end, or a pillar.",
    begin: (_, { point, device }) => ({
      click() {
        const handle = handles.at(point, REACH_PIXELS[device] / sandbox.view.camera.zoom);
        // A click ends the loan of the tool, so a miss asks for it again.
        if (!handle) return queueMicrotask(() => pointer.lend(tool));
        end();
        use(fromHandle(sandbox, handle));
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
  pointer.lend(tool);
  const end = pickControl(
    panel,
    (controller) => fromControl(sandbox, controller) !== undefined,
    (controller) => {
      if (pointer.tool === tool) pointer.escape();
      const pin = controller && fromControl(sandbox, controller);
      if (pin) use(pin);
    },
  );
}
