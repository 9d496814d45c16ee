/** Messages that appear over the stage. They lie side by side with one in sight, so they never pile up. */

import { X } from "lucide";
import { messageOf } from "../../ecs/errors.ts";
import { button, element, iconButton, setText } from "../dom.ts";

const SHOWN_MS = 5000;
const SHOWN_WITH_ACTION_MS = 12_000;

interface Action {
  label: string;
  run(): void;
}

export interface Task {
  /** `share` runs from 0 to 1. */
  update(share: number, text?: string): void;
  close(): void;
}

export class Toasts {
  private readonly list = element("div", { className: "toasts", ariaLive: "polite" });
  private readonly next = button("", () => this.showNext(), { className: "card", hidden: true });
  readonly element = element("div", { className: "messages" }, this.list, this.next);

  /** One message of each topic at a time. */
  private readonly shown = new Map<string, HTMLElement>();
  private muted: readonly string[] = [];
  /** The messages of muted topics. */
  private readonly held = element("div");

  constructor() {
    // Callers may remove a message themselves.
    new MutationObserver(() => this.count()).observe(this.list, { childList: true });
    this.list.addEventListener("scroll", () => this.count());
  }

  say(text: string, action?: Action, topic = "news"): void {
    const toast = this.insist(topic, text, action);
    setTimeout(() => toast.remove(), action ? SHOWN_WITH_ACTION_MS : SHOWN_MS);
  }

  /** Stays until it is closed, or one of its actions is taken. */
  insist(topic: string, text: string, ...parts: (Action | HTMLElement | undefined)[]): HTMLElement {
    this.dismiss(topic);
    const toButton = ({ label, run }: Action): HTMLElement =>
      button(label, () => {
        toast.remove();
        run();
      });
    const controls = parts.map((part) => (part && "run" in part ? toButton(part) : part));
    const toast = element("div", { className: "toast" }, element("span", {}, text), ...controls);
    toast.append(iconButton(X, "Dismiss", () => toast.remove()));
    this.shown.set(topic, toast);
    if (this.muted.includes(topic)) this.held.append(toast);
    else this.add(toast);
    return toast;
  }

  /** Messages of these topics wait until another call leaves the topic out. */
  mute(topics: readonly string[]): void {
    this.muted = topics;
    for (const [topic, toast] of this.shown)
      if (topics.includes(topic) && toast.parentNode) this.held.append(toast);
      else if (toast.parentNode === this.held) this.add(toast);
  }

  readonly fail = (error: unknown): void => {
    this.insist("error", messageOf(error)).role = "alert";
  };

  /** Brings the messages whose topics start with this back into sight. */
  raise(prefix: string): void {
    for (const [topic, toast] of this.shown)
      if (topic.startsWith(prefix) && toast.parentNode === this.list) this.add(toast);
  }

  dismiss(topic: string): void {
    this.shown.get(topic)?.remove();
  }

  task(text: string, action: Action): Task {
    const label = element("span", {}, text);
    const bar = element("progress", { max: 1, value: 0, ariaLabel: text });
    const toast = element("div", { className: "toast" }, label, bar, button(action.label, action.run));
    this.add(toast);
    return {
      update(share, newText = text) {
        bar.value = share;
        setText(label, newText);
      },
      close: () => toast.remove(),
    };
  }

  private add(toast: HTMLElement): void {
    this.list.append(toast);
    this.list.scrollLeft = this.list.scrollWidth;
  }

  /** The index of the message in sight. */
  private get current(): number {
    return Math.round(this.list.scrollLeft / (this.list.clientWidth || 1));
  }

  private showNext(): void {
    this.list.scrollLeft = ((this.current + 1) % this.list.childElementCount) * this.list.clientWidth;
  }

  private count(): void {
    const { childElementCount } = this.list;
    this.next.hidden = childElementCount < 2;
    const place = `${this.current + 1} of ${childElementCount}`;
    setText(this.next, `${place} ›`);
    this.next.ariaLabel = `Message ${place}. Show the next`;
  }
}
