import type { Controller, GUI } from "lil-gui";
import { Crosshair } from "lucide";
import { SCENERY } from "../../components/index.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { roundRange, type SceneryHandle, SceneryHandles } from "../../experiments/handles.ts";
import { STAGE } from "../../render/colors.ts";
import type { Varied } from "../../settings/experiment.ts";
import { button } from "../dom.ts";
import { pickControl } from "../input/pick-control.ts";
import type { Page } from "../page.ts";
import { bindingOf, scenePathOf } from "../panel/labels.ts";
import { asPercentage } from "../state/binding.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { unitOf } from "../state/units.ts";
import type { Tool } from "../tools/tool.ts";

/** Choosing a thing to vary by pointing at it: a control of the panel, or a handle of the scenery. */

const REACH_PIXELS = { mouse: 12, touch: 24 };
const MAX_HANDLES_DRAWN = 400;
const PROMPT = "Click a wall's end, a pillar, or any setting in the panel.";

function fromControl({ world }: Sandbox, controller: Controller): Varied | undefined {
  const [binding, place] = [bindingOf(controller), scenePathOf(controller)];
  if (!binding || !place || place[0] === "page" || `${place}` === "seed" || `${place}` === "world,timeScale")
    return undefined;
  const kind = SCENERY.find((each) => each === place[0]);
  const path = (kind ? place.with(1, entitiesById(world, kind).ids[Number(place[1])]) : place).join(".");
  const { parameter, get } = asPercentage(binding);
  const name = (binding.fullLabel ?? binding.label).replace(/, featured$/, "");
  if ("options" in parameter) return { path, label: name, values: [...parameter.options] };
  if (!("slider" in parameter)) return { path, label: name, values: [false, true], names: ["off", "on"] };
  const [value, [least, most]] = [Number(get()), parameter.slider];
  const isAround = value > 0 && value < Infinity && (binding.isCubic || 4 * value < most || value > most);
  const range = isAround
    ? roundRange(Math.max(value / 3, least), 2 * value, parameter.integer)
    : roundRange(least, most, parameter.integer);
  const usual = binding.usual?.() ?? 0;
  return {
    path,
    label: parameter.unit ? `${name} (${parameter.unit})` : name,
    ...range,
    ...(usual > 0 && { scale: usual / 100 }),
  };
}

export function pickVaried({ sandbox, pointer }: Page, panel: GUI, use: (varied: Varied) => void): void {
  const { toasts } = sandbox;
  const handles = new SceneryHandles(sandbox.world);
  const unit = unitOf(sandbox.settings);
  const useHandle = ({ varied, value, circle }: SceneryHandle): void => {
    const isSize = circle !== undefined || varied.scale !== undefined;
    const reach = sandbox.settings.world.width / 10;
    const range = isSize ? roundRange(0.6 * value, 2 * value) : roundRange(value - reach, value + reach);
    const sized = { ...varied, label: `${varied.label} (${unit})`, ...range };
    if (!circle?.path.startsWith("obstacles")) {
      use(sized);
      return;
    }
    const presence = {
      path: `${circle.path}.open`,
      label: "pillar",
      values: [true, false],
      names: ["none", "there"],
    };
    const answer = (chosen: Varied): void => {
      toasts.dismiss("pick");
      use(chosen);
    };
    toasts
      .insist("pick", "What should vary about this pillar?", {
        label: "Its radius",
        run: () => answer(sized),
      })
      .firstChild?.after(button("There or not", () => answer(presence)));
  };
  const tool: Tool = {
    name: "Pick a thing to vary",
    key: "",
    icon: Crosshair,
    hint: PROMPT,
    begin: (_, { point, device }) => ({
      click() {
        const handle = handles.at(point, REACH_PIXELS[device] / sandbox.view.camera.zoom);
        // A click ends the loan of the tool, so a miss asks for it again.
        if (handle) {
          end();
          useHandle(handle);
        } else queueMicrotask(() => pointer.lend(tool));
      },
    }),
    draft: {
      isBegun: () => true,
      finish() {},
      drop: () => end(),
      draw(pen, { view: { camera } }) {
        const { left, top, right, bottom } = camera.bounds(0);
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
      const varied = controller && fromControl(sandbox, controller);
      if (varied) use(varied);
    },
  );
}
