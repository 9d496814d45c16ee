/** Messages that appear over the stage. */

import { X } from "lucide";
import { messageOf } from "../../ecs/errors.ts";
import { button, element, iconButton, setText } from "../dom.ts";

const SHOWN_MS = 5000;
const SHOWN_WITH_ACTION_MS = 12_000;

export interface Action {
  label: string;
  run(): void;
}

export interface Task {
  /** `share` runs from 0 to 1. */
  update(share: number, text?: string): void;
  close(): void;
}

export class Toasts {
  readonly element = element("div", { className: "toasts", ariaLive: "polite" });

  /** One message of each topic at a time. */
  private readonly shown = new Map<string, HTMLElement>();

  say(text: string, action?: Action, topic = "news"): void {
    const toast = this.insist(topic, text, action);
    setTimeout(() => toast.remove(), action ? SHOWN_WITH_ACTION_MS : SHOWN_MS);
  }

  /** Stays until it is closed. */
  insist(topic: string, text: string, action?: Action): HTMLElement {
    this.dismiss(topic);
    const toast = element("div", { className: "toast" }, element("span", {}, text));
    const act = (): void => {
      toast.remove();
      action?.run();
    };
    if (action) toast.append(button(action.label, act));
    toast.append(iconButton(X, "Dismiss", () => toast.remove()));
    this.shown.set(topic, toast);
    this.element.append(toast);
    return toast;
  }

  readonly fail = (error: unknown): void => {
    this.insist("error", messageOf(error)).role = "alert";
  };

  dismiss(topic: string): void {
    this.shown.get(topic)?.remove();
  }

  task(text: string, action: Action): Task {
    const label = element("span", {}, text);
    const bar = element("progress", { max: 1, value: 0, ariaLabel: text });
    const toast = element("div", { className: "toast" }, label, bar, button(action.label, action.run));
    this.element.append(toast);
    return {
      update(share, newText = text) {
        bar.value = share;
        setText(label, newText);
      },
      close: () => toast.remove(),
    };
  }
}
