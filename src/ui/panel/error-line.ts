import { messageOf, SceneError } from "../../ecs/errors.ts";
import { element } from "../dom.ts";

const SHOWN_MS = 10_000;

let made = 0;

/** The line under a control that says why a change was refused. It goes with the next try, or after a while. */
export class ErrorLine {
  readonly element = element("div", { className: "error-line", role: "alert", hidden: true });
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly input?: HTMLElement) {
    this.element.id = `error-line-${++made}`;
    input?.setAttribute("aria-describedby", this.element.id);
    input?.addEventListener("input", () => this.show(""));
  }

  /** Makes a change, and returns whether it was taken. */
  async attempt(change: () => unknown): Promise<boolean> {
    this.show("");
    try {
      await change();
      return true;
    } catch (error) {
      this.show(`Not changed: ${error instanceof SceneError ? error.reason : messageOf(error)}`);
      this.timer = setTimeout(() => this.show(""), SHOWN_MS);
      return false;
    }
  }

  private show(text: string): void {
    clearTimeout(this.timer);
    this.element.textContent = text;
    this.element.hidden = text === "";
    if (this.input) this.input.ariaInvalid = String(text !== "");
  }
}
