/** Exporting the page with its scene as one HTML file. */

import { noticesFor, TEMPLATE_FILE, type Template, writeStandalone } from "../../scenes/standalone.ts";
import { isStandalone } from "../../simulation/threads/platform.ts";
import type { Page } from "../page.ts";
import { download, fileName } from "./download.ts";
import { embedded } from "./embedded.ts";

const TOPIC = "export";

/** Downloads the scene's start, and tells the user how that went. It never rejects. */
export async function exportPage({ sandbox, scenes }: Page): Promise<void> {
  const { toasts } = sandbox;
  try {
    const scene = await sandbox.asBuilt(() => scenes.startScene().scene);
    const name = fileName(sandbox, ".html");
    const plugins = isStandalone ? embedded("plugins") : [];
    const template = isStandalone ? embedded("template") : await fetchTemplate();
    const file = new Blob([writeStandalone({ scene, plugins, template })]);
    download([file], name);
    const notices = noticesFor(plugins, file.size);
    const text = [`Exported ${name}, which plays with no network.`, ...notices].join(" ");
    if (notices.length > 0) toasts.insist(TOPIC, text);
    else toasts.say(text, undefined, TOPIC);
  } catch (error) {
    toasts.fail(error);
  }
}

async function fetchTemplate(): Promise<Template> {
  const template: Partial<Template> | undefined = await fetch(TEMPLATE_FILE)
    .then((response) => response.json())
    .catch(() => undefined);
  if (template?.shell && template.program) return template as Template;
  throw new Error(
    `Nothing was exported, as the page's server did not give ${TEMPLATE_FILE}. Try again, or save the scene and use “parvi export”.`,
  );
}
