/** Has the user point at what to pin: a control or a chart of the panel, or a handle of the scenery. */

import type { Controller, GUI } from "lil-gui";
import type { PinnedChart, PinnedControl } from "../../settings/lesson.ts";
import { startingCount } from "../../simulation/history/start.ts";
import { pickThing } from "../input/pick-thing.ts";
import type { Page } from "../page.ts";
import { chartedBy } from "../panel/figure-chart.ts";
import { accessibleName, bindingOf, scenePathOf } from "../panel/labels.ts";
import { plainLabelOf } from "../state/binding.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { pinPathOf } from "./pins.ts";

function fromControl(sandbox: Sandbox, controller: Controller): PinnedControl | PinnedChart | undefined {
  const path = pinPathOf(sandbox, controller);
  if (path === undefined) return chartedBy(controller);
  const binding = bindingOf(controller);
  const own = binding ? plainLabelOf(binding) : controller._name;
  const isAmbiguous = sandbox.settings.species.length > 1 && path.startsWith("species.");
  // The panel's own slider goes to a million.
  const ends = binding?.isCubic && {
    from: 0,
    to: Math.max(
      2 *
        Math.max(
          Number(binding.get()),
          startingCount(sandbox.history.stacks.start, String(scenePathOf(controller)?.[1])),
        ),
      100,
    ),
  };
  return { path, label: isAmbiguous ? accessibleName(controller.parent, own) : own, ...ends };
}

export function pickPin(
  page: Page,
  panel: GUI,
  use: (pin: PinnedControl | PinnedChart) => void,
): Promise<void> {
  return pickThing(page, panel, {
    hint: "Click a setting or a chart in the panel, a wall's end, or a pillar.",
    fromControl: (controller) => fromControl(page.sandbox, controller),
    use,
    useHandle: ({ varied }, { from, to }) => use({ scale: 1, ...varied, from, to }),
    pillar: {
      question: "What may the class change about this pillar?",
      use: (path) => use({ path, label: "pillar" }),
    },
  });
}
