import { messageOf, SceneError } from "../../ecs/errors.ts";
import { element } from "../dom.ts";

/** The line under a control that says why a change was refused. */
export class Complaint {
  readonly element = element("div", { className: "complaint", role: "alert", hidden: true });

  /** Makes a change, and returns whether it was taken. */
  async attempt(change: () => unknown): Promise<boolean> {
    this.element.hidden = true;
    try {
      await change();
      return true;
    } catch (error) {
      this.element.textContent = `Not changed: ${error instanceof SceneError ? error.reason : messageOf(error)}`;
      this.element.hidden = false;
      return false;
    }
  }
}
