/** Choosing a thing to vary by pointing at it: a control of the panel, or a handle of the scenery. */

import type { Controller, GUI } from "lil-gui";
import { roundRange } from "../../experiments/handles.ts";
import type { Varied } from "../../settings/experiment.ts";
import { pickThing } from "../input/pick-thing.ts";
import type { Page } from "../page.ts";
import { bindingOf, pathById, scenePathOf } from "../panel/labels.ts";
import { asPercentage, plainLabelOf } from "../state/binding.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { unitOf } from "../state/units.ts";

function fromControl({ world }: Sandbox, controller: Controller): Varied | undefined {
  const [binding, place] = [bindingOf(controller), scenePathOf(controller)];
  if (!binding || !place || place[0] === "page" || `${place}` === "seed" || `${place}` === "world,timeScale")
    return undefined;
  const path = pathById(world, place);
  const { parameter, get } = asPercentage(binding);
  const name = plainLabelOf(binding);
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

export function pickVaried(page: Page, panel: GUI, use: (varied: Varied) => void): Promise<void> {
  const { sandbox } = page;
  const unit = unitOf(sandbox.settings);
  return pickThing(page, panel, {
    hint: "Click a wall's end, a pillar, or any setting in the panel.",
    fromControl: (controller) => fromControl(sandbox, controller),
    use,
    useHandle: ({ varied }, range) => use({ ...varied, label: `${varied.label} (${unit})`, ...range }),
    pillar: {
      question: "What should vary about this pillar?",
      use: (path) =>
        use({ path: `${path}.open`, label: "pillar", values: [true, false], names: ["none", "there"] }),
    },
  });
}
