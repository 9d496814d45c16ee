/** Scenes kept in the browser: named slots, and the versions that the autosave writes. */

import { readSceneFile, writeSceneFile } from "../../scenes/scene-file.ts";
import type { PluginText } from "../../scenes/standalone.ts";
import type { Registry } from "../../world/world.ts";
import { openWithRules } from "../editor/offers.ts";
import type { Rules } from "../editor/rules.ts";
import type { Sandbox } from "../state/sandbox.ts";
import type { Scenes } from "../state/scenes.ts";
import { Autosave } from "./autosave.ts";
import { Database, EARLIER_AUTOSAVES, resultOf, SLOT } from "./database.ts";
import { VersionStore } from "./version-store.ts";
import { newId, putVersion } from "./versions.ts";

/** Before a slot's key: the editor's code that its scene needs. */
const RULES = "rules:";

export class SceneStore {
  /** The keys of the slots. */
  stored: string[] = [];
  readonly autosave: Autosave;

  private readonly database = new Database();
  readonly versions = new VersionStore(this.database);

  constructor(
    private readonly sandbox: Sandbox,
    private readonly scenes: Scenes,
    private readonly rules: Rules,
  ) {
    this.autosave = new Autosave(sandbox, scenes, this.versions, rules);
    this.database.onChange.add(() => void this.list());
  }

  static labelOf(key: string): string {
    return EARLIER_AUTOSAVES.get(key) ?? key.slice(SLOT.length);
  }

  async start(): Promise<void> {
    await Promise.all([this.list(), this.autosave.start()]);
    const restore = { label: "Restore it", run: () => this.open("autosave") };
    if (this.stored.includes("autosave") && this.versions.all.length === 0)
      this.sandbox.toasts.insist("restore", "Your last scene was kept.", restore);
  }

  /** False if the name is taken, by any tab, and `replaces` is not set. What is replaced becomes a version. */
  async saveSlot(name: string, replaces = false): Promise<boolean> {
    const text = await this.sandbox.between(() => [...writeSceneFile(this.scenes.savedScene())]);
    const { needed } = this.rules;
    const bytes = new Uint8Array(await new Blob(text).arrayBuffer());
    return this.database.write(async (store) => {
      const old = await resultOf<Uint8Array | undefined>(store.get(SLOT + name));
      if (old && !replaces) return false;
      if (old) {
        const rules = await resultOf<PluginText | undefined>(store.get(RULES + SLOT + name));
        const version = { id: newId(), scene: SLOT + name, name, savedAt: Date.now(), bytes: old.length };
        putVersion(
          store,
          { ...version, after: "replacing the slot", hasMoment: true, rules },
          { moment: old },
        );
      }
      store.put(bytes, SLOT + name);
      if (needed) store.put(needed, RULES + SLOT + name);
      else store.delete(RULES + SLOT + name);
      return true;
    });
  }

  async open(key: string): Promise<void> {
    const needed = await this.database
      .read<PluginText | undefined>((store) => store.get(RULES + key))
      .catch(() => undefined);
    await openWithRules(this.sandbox, this.rules, needed, (registry) => this.openAs(key, registry));
  }

  private openAs(key: string, registry?: Registry): Promise<boolean> {
    return this.scenes.open(async () => {
      const bytes = await this.database.read<Uint8Array | undefined>((store) => store.get(key));
      if (!bytes) throw new Error(`The browser no longer has ${SceneStore.labelOf(key)}.`);
      return { ...readSceneFile(bytes, SceneStore.labelOf(key)), registry };
    });
  }

  /** Returns a function that brings it back, unless another scene has taken its name by then. */
  async delete(key: string): Promise<() => Promise<void>> {
    const [bytes, needed] = await this.database.write(async (store) => {
      const old = [await resultOf(store.get(key)), await resultOf(store.get(RULES + key))];
      for (const each of [key, RULES + key]) store.delete(each);
      return old;
    });
    return () =>
      this.database.write(async (store) => {
        const isTaken = (await resultOf(store.count(key))) > 0;
        const free = isTaken ? `${key} (${new Date().toLocaleTimeString("en-GB")})` : key;
        store.put(bytes, free);
        if (needed) store.put(needed, RULES + free);
      });
  }

  private async list(): Promise<void> {
    // Saving says what is wrong, if this fails.
    const all = (await this.database.read((store) => store.getAllKeys()).catch(() => [])).map(String);
    const slots = all.filter((key) => key.startsWith(SLOT));
    this.stored = [...slots, ...all.filter((key) => EARLIER_AUTOSAVES.has(key))];
  }
}
