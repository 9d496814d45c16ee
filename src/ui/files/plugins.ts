/** The plugins that `parvi play --plugin` serves. Only the server can name one: no scene, link or address can. */

import { messageOf } from "../../ecs/step-error.ts";
import { checkScene } from "../../scenes/check-scene.ts";
import { buildWorld } from "../../simulation/build-world.ts";
import { library } from "../../simulation/create.ts";
import {
  currentDefinitions,
  type Definition,
  type Definitions,
  definedSince,
  installDefinitions,
  without,
} from "../../simulation/own/definitions.ts";
import { aroundDefining, loadPlugin } from "../../simulation/own/plugins.ts";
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

export class ServedPlugins {
  private readonly shipped = currentDefinitions();
  /** Where plugins' definitions go until all have loaded. The running scene never sees half of them. */
  private draft: Definitions | undefined;
  private readonly library = aroundDefining(library, (define) => this.inDraft(define));
  /** What any version of the plugins has defined, as against Parvi or the console. */
  private readonly made: Definition[] = [];
  private version: string | undefined;
  private loads = 0;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly scenes: Scenes,
  ) {}

  /** Loads them, before any scene is opened. On any other host this asks for nothing. */
  async load(): Promise<void> {
    if (!isServed()) return;
    Object.assign(globalThis, { [Symbol.for("parvi.library")]: this.library });
    try {
      const listing = await fetchListing();
      if (!listing) throw new Error("The server did not list its plugins.");
      await this.swapIn(await this.define(listing));
    } catch (error) {
      this.complain(messageOf(error));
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
      const definitions = await this.define(listing);
      await player.hold(async () => this.reopen(await this.swapIn(definitions)));
      toasts.say(`Reloaded ${listing.files.map(nameOf).join(", ")}`, undefined, TOPIC);
    } catch (error) {
      this.complain(`The scene keeps the code that it had. ${messageOf(error)}`);
    }
  }

  private async define({ version, files }: Listing): Promise<Definitions> {
    this.version = version;
    const live = currentDefinitions();
    const bare = without(live, this.made, this.shipped);
    this.draft = bare;
    const drafted = (): Definitions => this.draft ?? live;
    const folder = `plugins/${++this.loads}`;
    try {
      for (const file of files) {
        const address = `${folder}/${file.split("/").map(encodeURIComponent).join("/")}`;
        await loadPlugin(address, this.library, nameOf(file), drafted);
      }
      this.made.push(...definedSince(bare, drafted()));
      return drafted();
    } finally {
      this.draft = undefined;
    }
  }

  private inDraft(define: () => unknown): unknown {
    if (!this.draft) return define();
    const live = currentDefinitions();
    installDefinitions(this.draft);
    try {
      return define();
    } finally {
      this.draft = currentDefinitions();
      installDefinitions(live);
    }
  }

  /** Changes the definitions and the world together, or neither. Returns the scene, with its start. */
  private async swapIn(definitions: Definitions): Promise<Opening> {
    const { engine } = this.sandbox;
    const scene = engine.snapshot();
    const start = this.scenes.startScene();
    const live = currentDefinitions();
    installDefinitions(definitions);
    try {
      checkScene(start.scene);
      engine.adopt(await buildWorld(checkScene(scene)));
      return { value: scene, locate: () => "", start, isSameScene: true };
    } catch (error) {
      installDefinitions(live);
      // Advice on spelling or on loading a plugin would be beside the point here.
      const [cause] = messageOf(error).split(/ (?:Did you mean|Choose from)/);
      throw new Error(`It does not fit the changed plugin: ${cause} Change that back, or reload the page.`);
    }
  }

  /** The history and the panel start afresh, since they hold what the old code made. */
  private async reopen(opening: Opening): Promise<void> {
    const address = location.href;
    if (await this.scenes.open(async () => opening)) history.replaceState(null, "", address);
  }

  private complain(text: string): void {
    this.sandbox.toasts.insist(TOPIC, text).role = "alert";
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
