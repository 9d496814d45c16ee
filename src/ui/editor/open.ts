import type { PluginText } from "../../scenes/standalone.ts";
import { experimentCard } from "../experiment/open.ts";
import type { Page } from "../page.ts";

/** Shows the editor, which is loaded only now. A `text` is put in it, and not run. */
export async function openEditor(page: Page, text?: PluginText): Promise<void> {
  // There is no room for both beside the stage.
  experimentCard?.show(false);
  try {
    (await import("./card.ts")).showEditor(page, text);
  } catch (error) {
    page.sandbox.toasts.fail(error);
  }
}
