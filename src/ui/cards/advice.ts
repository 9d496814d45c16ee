/** The part of the caption that names settings with no effect, each with its remedy. */
import { findWarnings } from "../../simulation/warnings/index.ts";
import type { Warning } from "../../simulation/warnings/warning.ts";
import { button, element } from "../dom.ts";
import type { Page } from "../page.ts";
import { inPlainWords } from "../state/binding.ts";

/** More would crowd the stage. The rest move up as these are mended. */
const MAX_SHOWN = 2;
/** Looking over more agents than this gets a turn of its own, so as not to lengthen a frame. */
const MAX_IN_A_FRAME = 100_000;

export class Advice {
  readonly element = element("div", { className: "advice", role: "status", ariaLabel: "Warnings" });

  private askedFor = "";
  private drawnFor = "";

  constructor(private readonly page: Page) {}

  refresh(): void {
    const { sandbox, stage } = this.page;
    this.element.inert = stage.isLent;
    const state = `${sandbox.engine.version} ${this.favorite}`;
    if (state === this.askedFor || sandbox.player.isHeld) return;
    this.askedFor = state;
    if (sandbox.world.counts.count < MAX_IN_A_FRAME) this.show();
    else setTimeout(() => this.show());
  }

  private show(): void {
    const warnings = findWarnings(this.page.sandbox.world, this.favorite);
    // A button that was replaced between press and release would lose the click.
    const words = JSON.stringify(warnings);
    if (words === this.drawnFor) return;
    this.drawnFor = words;
    const hidden = warnings.length - MAX_SHOWN;
    this.element.replaceChildren(
      ...warnings.slice(0, MAX_SHOWN).map((warning) => this.draw(warning)),
      element("p", { className: "more" }, hidden > 0 && `And ${hidden} more.`),
    );
  }

  private get favorite(): string {
    const { brush, settings } = this.page.sandbox;
    return brush.species(settings).name;
  }

  private draw({ message, remedy }: Warning): HTMLElement {
    const names = this.page.sandbox.settings.species.flatMap(({ name, states = {} }) => [
      name,
      ...Object.keys(states),
    ]);
    const label = inPlainWords(remedy.label, names);
    // Found afresh, because the world may have changed since, as by the first half of a double click.
    const mend = (): void =>
      this.page.sandbox.attempt(label[0].toLowerCase() + label.slice(1), (transaction) =>
        findWarnings(transaction.world, this.favorite)
          .find((warning) => warning.message === message)
          ?.remedy.apply(transaction),
      );
    return element("div", {}, element("p", {}, inPlainWords(message, names)), button(label, mend));
  }
}
