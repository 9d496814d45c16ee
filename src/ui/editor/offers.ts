/** What the page says when a scene and the editor's code are apart. */

import type { PluginText } from "../../scenes/standalone.ts";
import type { Registry } from "../../world/world.ts";
import { button } from "../dom.ts";
import { download } from "../files/download.ts";
import type { Sandbox } from "../state/sandbox.ts";
import type { Rules } from "./rules.ts";

const TOPIC = "rules";

/** Opens a kept scene. Code that it needs, and that is not running already, runs only if the user says so. */
export async function openWithRules(
  { toasts }: Sandbox,
  rules: Rules,
  needed: PluginText | undefined,
  open: (registry?: Registry) => Promise<unknown>,
  source = "the code that was kept with it",
): Promise<void> {
  if (!needed || needed.text === rules.applied?.text) return void (await open());
  const run = async (): Promise<void> => {
    const code = await rules.load(needed);
    if (code) await open(code.registry);
  };
  toasts.insist(
    TOPIC,
    `That scene needs ${source}, ${needed.name}.`,
    button("Read it first", () => rules.show(needed)),
    { label: "Apply it and open", run },
  );
}

export function noteNeededRules(
  sandbox: Sandbox,
  needed: PluginText | undefined,
  what: "file" | "link",
): void {
  if (!needed) return;
  const words = `A ${what} holds no code, and this scene needs ${needed.name}. Hand that on too, to be dropped on the page, or export one HTML file with both.`;
  const save = { label: "Download the plugin", run: () => download([needed.text], needed.name) };
  sandbox.toasts.say(words, save, TOPIC);
}
