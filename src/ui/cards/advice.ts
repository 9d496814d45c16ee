/** The part of the caption that names settings with no effect, each with its remedy. */

import { findWarnings } from "../../simulation/warnings/index.ts";
import type { Warning } from "../../simulation/warnings/remedies.ts";
import type { Part } from "../dom.ts";
import { button, changeDetector, element } from "../dom.ts";
import type { Page } from "../page.ts";
import { inPlainWords } from "../state/binding.ts";
import type { Sandbox } from "../state/sandbox.ts";

/** More would crowd the stage. The rest move up as these are mended. */
const MAX_SHOWN = 2;
/** Looking over more agents than this gets a turn of its own, so as not to lengthen a frame. */
const MAX_IN_A_FRAME = 100_000;

export function createAdvice({ sandbox, stage }: Page): Part {
  const list = element("div", { className: "advice", role: "status", ariaLabel: "Warnings" });
  const needsAsking = changeDetector();
  const needsDrawing = changeDetector();
  const show = (): void => {
    const warnings = warningsOf(sandbox);
    // A button that was replaced between press and release would lose the click.
    if (!needsDrawing(warnings)) return;
    const hidden = warnings.length - MAX_SHOWN;
    list.replaceChildren(...warnings.slice(0, MAX_SHOWN).map((warning) => draw(sandbox, warning)));
    if (hidden > 0) list.append(element("p", { className: "more" }, `And ${hidden} more.`));
  };
  const refresh = (): void => {
    const { engine, player, brush, settings, world } = sandbox;
    list.inert = stage.isBenchmarking;
    if (player.isHeld || !needsAsking([engine.version, brush.species(settings).name])) return;
    if (world.counts.count < MAX_IN_A_FRAME) show();
    else setTimeout(show);
  };
  return { element: list, refresh };
}

function warningsOf({ world, brush, settings }: Sandbox): Warning[] {
  return findWarnings(world, brush.species(settings).name);
}

function draw(sandbox: Sandbox, { message, remedy }: Warning): HTMLElement {
  const names = sandbox.settings.species.flatMap(({ name, states = {} }) => [name, ...Object.keys(states)]);
  const label = inPlainWords(remedy.label, names);
  // Found afresh, because the world may have changed since, as by the first half of a double click.
  const mend = (): void =>
    sandbox.attempt(label[0].toLowerCase() + label.slice(1), (transaction) =>
      warningsOf(sandbox)
        .find((warning) => warning.message === message)
        ?.remedy.apply(transaction),
    );
  return element("div", {}, element("p", {}, inPlainWords(message, names)), button(label, mend));
}
