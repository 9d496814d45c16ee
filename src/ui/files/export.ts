/** Exporting the page with its scene as one HTML file. */

import { messageOf } from "../../ecs/errors.ts";
import { keepingOnly } from "../../plugins/definitions.ts";
import { checkScene } from "../../scenes/check-scene.ts";
import type { Scene } from "../../scenes/scene.ts";
import {
  noticesFor,
  type PluginText,
  TEMPLATE_FILE,
  type Template,
  writeStandalone,
} from "../../scenes/standalone.ts";
import { isEditable, pluginOf } from "../../simulation/plugin-origins.ts";
import { isStandalone } from "../../simulation/threads/platform.ts";
import type { Definition } from "../../world/world.ts";
import type { Page } from "../page.ts";
import { download, fileName } from "./download.ts";
import { embedded } from "./embedded.ts";
import { pluginsInUse } from "./plugins.ts";

const TOPIC = "export";

/** Downloads the scene's start, and tells the user how that went. It never rejects. */
export async function exportPage(page: Page): Promise<void> {
  const { sandbox } = page;
  const { toasts } = sandbox;
  try {
    const { scene, plugins } = await sandbox.asBuilt(() => startWithPlugins(page));
    const name = fileName(sandbox, ".html");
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

/** Code that was typed into the console has no text to export, so a scene that uses any would not open. */
function startWithPlugins(page: Page): { scene: Scene; plugins: PluginText[] } {
  const { scene } = page.scenes.startScene();
  const isExported = (definition: Definition): boolean =>
    isEditable(definition) ? page.rules.needed !== undefined : pluginOf(definition) !== undefined;
  try {
    checkScene(scene, keepingOnly(page.sandbox.world.registry, isExported));
  } catch (error) {
    const [cause] = messageOf(error).split(/ (?:Did you mean|Choose from)/);
    throw new Error(`Nothing was exported, as the scene uses code that is in no plugin or rule: ${cause}`);
  }
  return { scene, plugins: pluginsInUse(page) };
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
