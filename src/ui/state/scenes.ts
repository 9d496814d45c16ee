/** Opening scenes and restarting them. A new world is built in full before the running one is let go. */

import { messageOf, PLUGIN_ADVICE, sourceOf } from "../../ecs/errors.ts";
import type { Level } from "../../levels/level.ts";
import { blankScene, sampleScene } from "../../scenes/blank.ts";
import { checkScene } from "../../scenes/check-scene.ts";
import { presetScene } from "../../scenes/presets.ts";
import type { SavedScene, Scene, Spawn } from "../../scenes/scene.ts";
import type { SceneFile } from "../../scenes/scene-file.ts";
import { withLevel } from "../../scenes/with-level.ts";
import { buildWorld } from "../../simulation/build-world.ts";
import { fitEntry } from "../../simulation/edits/fit-to-registry.ts";
import { savedStartOf, withStart } from "../../simulation/history/saved-start.ts";
import { resolve, type Start, spawnRuleOf, startOf } from "../../simulation/history/start.ts";
import { type StartScene, startSceneOf } from "../../simulation/history/start-scene.ts";
import { program } from "../../systems/schedule.ts";
import type { Registry } from "../../world/world.ts";
import type { Task } from "../cards/toasts.ts";
import type { Sandbox } from "./sandbox.ts";

const PAGE_ADVICE = `${PLUGIN_ADVICE} Or drop its file on the page, and apply it.`;

/** A scene to open. It may come with a start that is not in its file. */
export interface Opening extends SceneFile {
  readonly start?: StartScene;
  /** If it is one of the recent versions: of which scene, and in which view it opens. */
  readonly version?: { readonly scene: string; readonly isInLesson?: boolean };

  /** The definitions to open it with. Default: the program's. */
  readonly registry?: Registry;
}

export class Scenes {
  /** The preset that the running scene came from, if it did. */
  preset: string | undefined;
  /** Called for a new scene, and not for a restart. */
  readonly onOpen = new Set<(opening: Opening) => void>();
  readonly onRestart = new Set<() => void>();
  /** Called when the running scene has been opened again, under a changed plugin. */
  readonly onReopen = new Set<() => void>();

  /** The last scene that was refused for a name that a plugin may have. */
  awaitingPlugin: Opening | undefined;
  /** Is given such a scene and the name. True if it has offered the user code for it, in place of the error. */
  offerPlugin: ((opening: Opening, name: string) => Promise<boolean>) | undefined;

  private latestLoad: object | undefined;

  constructor(private readonly sandbox: Sandbox) {}

  openPreset(name: string): Promise<boolean> {
    return this.open(async () => ({ value: presetScene(name), locate: () => name }), name);
  }

  /** Opens it paused, so that all that is then placed is part of the start. */
  async openBlank(unit?: string): Promise<void> {
    this.sandbox.player.isPaused = true;
    const isOpen = await this.open(async () => ({ value: blankScene(unit), locate: () => "" }));
    if (isOpen) this.sandbox.toasts.say("A blank scene, paused while you build it.");
  }

  /** False if it failed, which the user has then been told, or if another load overtook it. */
  async open(read: () => Promise<Opening>, preset?: string): Promise<boolean> {
    const opening = await this.load(read, false);
    if (!opening) return false;
    this.preset = preset;
    if (opening.value === this.awaitingPlugin?.value) this.awaitingPlugin = undefined;
    for (const listener of this.onOpen) listener(opening);
    return true;
  }

  /** The history starts afresh, since it holds what the old definitions made. */
  async reopen(opening: Opening): Promise<void> {
    if (await this.load(async () => opening, false)) for (const listener of this.onReopen) listener();
  }

  async restart(seed?: number): Promise<void> {
    const seeded = seed !== undefined && { seed };
    const read = (): Opening => ({ value: { ...this.startScene().scene, ...seeded }, locate: () => "" });
    await this.load(() => this.asBuilt(read), true);
  }

  /** Restarts in a level, which undo takes back. False if that failed. */
  async restartIn(level: Level, source: string): Promise<boolean> {
    const read = (): Opening => {
      const { scene } = this.startScene();
      const { unit } = level.world;
      // Bodies that are measured in pixels would not fit through the doors of a floor plan.
      const isOutOfScale = unit === "m" && this.sandbox.settings.species.some(({ radius }) => radius > 1);
      const base = isOutOfScale ? sampleScene(unit) : scene;
      return { value: withLevel(base, level), locate: () => `this scene in ${source}` };
    };
    return (await this.load(() => this.asBuilt(read), true)) !== undefined;
  }

  /** Restarts as a variant of this scene, which undo takes back. False if that failed. */
  async restartAs(scene: Scene): Promise<boolean> {
    const read = async (): Promise<Opening> => ({ value: scene, locate: () => "" });
    return (await this.load(read, true)) !== undefined;
  }

  /** Makes the present what a restart runs, and what a link to the start holds. */
  startHere(): void {
    const { sandbox } = this;
    sandbox
      .between(() => sandbox.history.startHere())
      .then(() => sandbox.toasts.say("Restart now comes back to this moment."), sandbox.toasts.fail);
  }

  private asBuilt(read: () => Opening): Promise<Opening> {
    return this.sandbox.asBuilt(() => ({ ...read(), registry: this.sandbox.world.registry }));
  }

  private async load(read: () => Promise<Opening>, isRestart: boolean): Promise<Opening | undefined> {
    const { sandbox } = this;
    const ticket = {};
    this.latestLoad = ticket;
    const cancel = (): void => {
      this.latestLoad = undefined;
    };
    let task: Task | undefined;
    let file: Opening | undefined;
    const showProgress = (share: number): void => {
      if (this.latestLoad !== ticket) throw new Error("Cancelled");
      task ??= sandbox.toasts.task("Spawning agents", { label: "Cancel", run: cancel });
      task.update(share);
    };
    try {
      file = await read();
      // A restart keeps the definitions that the scene has run with.
      const registry = file.registry ?? (isRestart ? sandbox.world : program).registry;
      const scene = checkScene(file.value, registry);
      const world = await sandbox.player.hold(() => buildWorld(scene, showProgress));
      if (this.latestLoad !== ticket) return undefined;
      const start = file.start
        ? startOf(checkScene(file.start.scene, registry), file.start.targetIds)
        : (this.savedStart(file, registry) ?? startOf(scene));
      if (sandbox.loads > 0) sandbox.toasts.dismiss("error");
      await sandbox.adopt(world, start, isRestart);
      if (isRestart) for (const listener of this.onRestart) listener();
      return file;
    } catch (error) {
      if (this.latestLoad !== ticket) return undefined;
      const message = messageOf(file ? sourceOf(error, file.locate) : error);
      if (file && message.includes(PLUGIN_ADVICE)) {
        this.awaitingPlugin = file;
        const name = /unknown \w+ "(\w+)"/.exec(message)?.[1];
        // One that came with definitions has had its offer.
        if (name && !file.registry && (await this.offerPlugin?.(file, name))) return undefined;
      }
      sandbox.toasts.fail(message.replace(PLUGIN_ADVICE, PAGE_ADVICE));
      return undefined;
    } finally {
      task?.close();
    }
  }

  /** A start that no longer fits its scene, as after a change to the file by hand, does not keep the scene from opening. */
  private savedStart({ value, locate }: SceneFile, registry: Registry): Start | undefined {
    this.sandbox.toasts.dismiss("start");
    try {
      return savedStartOf(value as Scene, registry);
    } catch (error) {
      const cause = messageOf(sourceOf(error, locate));
      this.sandbox.toasts.insist(
        "start",
        `Restart comes back to this moment, as its start cannot be used. ${cause}`,
      );
      return undefined;
    }
  }

  /** How the scene scatters this species, so that more of it can be added in the same way. */
  spawnRule(species: string): Omit<Spawn, "count"> {
    const { leader, target, state, ...rule }: Partial<Spawn> = fitEntry(
      this.sandbox.world.registry,
      spawnRuleOf(resolve(this.sandbox.history.stacks.start), species),
    );
    // A world that grows with its count outgrows the region.
    return { ...rule, species, ...(this.sandbox.settings.page.growsWithCount && { region: undefined }) };
  }

  /** The present with its start, as a file holds them. */
  savedScene(): SavedScene {
    return withStart(this.sandbox.engine.snapshot(), this.startScene());
  }

  /** What a restart runs, if nothing was built later on the timeline. */
  startScene(): StartScene {
    const { world, history, engine } = this.sandbox;
    const startScene = startSceneOf(world, history.stacks.start);
    startScene.scene.world = { ...startScene.scene.world, timeScale: engine.timeScale };
    return startScene;
  }
}
