/** The page's plugins: those that `parvi play --plugin` serves, and texts. No scene, link or address can name one. */

import { messageOf, unlessThrown } from "../../ecs/errors.ts";
import { keepingOnly } from "../../plugins/definitions.ts";
import { checkScene } from "../../scenes/check-scene.ts";
import type { Scene } from "../../scenes/scene.ts";
import type { PluginText } from "../../scenes/standalone.ts";
import { library } from "../../simulation/create.ts";
import { redefine } from "../../simulation/edits/redefine.ts";
import { loadPlugin } from "../../simulation/load-plugins.ts";
import { isEditable, pluginOf } from "../../simulation/plugin-origins.ts";
import { program } from "../../systems/schedule.ts";
import type { Page } from "../page.ts";
import type { Sandbox } from "../state/sandbox.ts";
import type { Opening, Scenes } from "../state/scenes.ts";

const ASKED_EVERY_MS = 400;
const ASKED_WHILE_DOWN_MS = 5000;
const TOPIC = "plugins";

interface Listing {
  /** Changes when any of the files does. */
  version: string;
  files: string[];
}

/** In this tab's own storage, from when code starts by itself until the page is left. A page that hangs never clears it. */
const RUNNING = `parvi-running-code ${location.pathname}`;
const didHang = unlessThrown(() => sessionStorage.getItem(RUNNING)) === "yes";

/** The texts that have been loaded and are not the editor's. */
let fixedTexts: PluginText[] = [];

/** In the order in which to load them. The editor's is among them only if the scene needs it. */
export function pluginsInUse({ rules }: Page): PluginText[] {
  return [...fixedTexts, ...(rules.needed ? [rules.needed] : [])];
}

/**
 * Loads a text under guard, before a scene is opened. The last one that is loaded is the editor's. False if it failed,
 * or was held back because the page hung the last time: the user has then been told, and offered it in the editor.
 */
export async function loadPluginText({ rules, sandbox }: Page, source: PluginText): Promise<boolean> {
  if (didHang) {
    const show = { label: "Show the code", run: () => rules.show(source) };
    sandbox.toasts.insist(TOPIC, `The page hung the last time, so ${source.name} has not been run.`, show);
    return false;
  }
  unlessThrown(() => sessionStorage.setItem(RUNNING, "yes"));
  addEventListener("pagehide", () => unlessThrown(() => sessionStorage.removeItem(RUNNING)));
  const earlier = rules.applied;
  if (earlier) fixedTexts.push({ name: earlier.name, text: earlier.text });
  for (const plugin of program.registry.definitions.map(pluginOf)) if (plugin) plugin.isEditable = false;
  const code = await rules.load(source);
  if (!code) return false;
  await sandbox.edit(null, (transaction) => redefine(transaction, code.registry));
  rules.follow();
  return true;
}

export class ServedPlugins {
  private version: string | undefined;
  private loads = 0;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly scenes: Scenes,
  ) {}

  /** Loads them, before any scene is opened. On any other host this asks for nothing. */
  async load(): Promise<void> {
    if (!isServed()) return;
    Object.assign(globalThis, { [Symbol.for("parvi.library")]: library });
    try {
      const listing = await fetchListing();
      if (!listing) throw new Error("The server did not list its plugins.");
      await this.define(listing);
    } catch (error) {
      this.reportFailure(messageOf(error));
    }
  }

  /** Takes up every change, for as long as the page is open. */
  async follow(): Promise<void> {
    while (isServed()) {
      const listing = await fetchListing();
      if (listing && listing.version !== this.version) await this.reload(listing);
      await new Promise((resolve) => setTimeout(resolve, listing ? ASKED_EVERY_MS : ASKED_WHILE_DOWN_MS));
    }
  }

  private async reload(listing: Listing): Promise<void> {
    const { toasts, player } = this.sandbox;
    try {
      await player.hold(async () => this.scenes.reopen(await this.define(listing)));
      toasts.say(`Reloaded ${listing.files.map(nameOf).join(", ")}`, undefined, TOPIC);
    } catch (error) {
      this.reportFailure(`The scene keeps the code that it had. ${messageOf(error)}`);
    }
  }

  /** Defines all that the files do, in place of what they did, or else nothing. Returns the scene, with its start. */
  private async define({ version, files }: Listing): Promise<Opening> {
    this.version = version;
    const before = program.registry;
    const folder = `plugins/${++this.loads}`;
    program.registry = keepingOnly(before, (definition) => !pluginOf(definition) || isEditable(definition));
    try {
      const texts: PluginText[] = [];
      for (const file of files) {
        const path = file.split("/").map(encodeURIComponent).join("/");
        await loadPlugin(`${folder}/${path}`, library, nameOf(file));
        texts.push({ name: nameOf(file), text: await (await fetch(`${folder}/${path}`)).text() });
      }
      const opening = { value: this.sandbox.engine.snapshot(), start: this.scenes.startScene() };
      for (const scene of [opening.start.scene, opening.value]) checkFits(scene);
      fixedTexts = texts;
      return { ...opening, locate: () => "" };
    } catch (error) {
      program.registry = before;
      throw error;
    }
  }

  private reportFailure(text: string): void {
    this.sandbox.toasts.insist(TOPIC, text).role = "alert";
  }
}

function checkFits(scene: Scene): void {
  try {
    checkScene(scene);
  } catch (error) {
    // Advice on spelling or on loading a plugin would be beside the point here.
    const [cause] = messageOf(error).split(/ (?:Did you mean|Choose from)/);
    throw new Error(`It does not fit the changed plugin: ${cause} Change that back, or reload the page.`);
  }
}

function isServed(): boolean {
  return document.querySelector('meta[name="parvi-plugins"]') !== null;
}

function nameOf(file: string): string {
  return file.slice(file.indexOf("/") + 1);
}

/** Undefined while the server is down. */
function fetchListing(): Promise<Listing | undefined> {
  return fetch("plugins.json")
    .then((response) => (response.ok ? response.json() : undefined))
    .catch(() => undefined);
}
