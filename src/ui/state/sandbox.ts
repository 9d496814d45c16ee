/** The page's shared state, and the only way in which the page changes the world. */

import type { Place } from "../../ecs/errors.ts";
import type { Kind } from "../../ecs/kinds.ts";
import type { View } from "../../render/view.ts";
import type { SceneEntities } from "../../scenes/scene.ts";
import type { Settings } from "../../settings/settings.ts";
import type { Editor } from "../../simulation/edits/edits.ts";
import { add } from "../../simulation/edits/entity-edits.ts";
import { set } from "../../simulation/edits/settings-edits.ts";
import type { Changes } from "../../simulation/edits/update.ts";
import { update } from "../../simulation/edits/update.ts";
import type { Engine } from "../../simulation/engine.ts";
import type { Start } from "../../simulation/history/start.ts";
import type { MainWorld, Registry } from "../../world/world.ts";
import type { Toasts } from "../cards/toasts.ts";
import { Brush } from "./brush.ts";
import { PageHistory } from "./page-history.ts";
import { Player } from "./player.ts";
import { Selection } from "./selection.ts";

const STEPS_AHEAD_AT_A_GO = 15;

export class Sandbox {
  history: PageHistory;
  readonly player: Player;
  readonly selection = new Selection();
  readonly brush = new Brush();
  /** Called after every step, and after a new world has been swapped in. */
  readonly onStep = new Set<() => void>();
  readonly onLoad = new Set<() => void>();
  /** Called between steps, just before the present is left for another moment or another scene. */
  readonly onLeave = new Set<() => void>();
  /** Called when an edit in the past puts away what was built later. */
  onSetAside: (() => void) | undefined;
  /** Is offered the error of a step that failed, and gives undefined if it has nothing to do with that. */
  recover: ((error: unknown) => "goOn" | "pause" | undefined) | undefined;
  /** Goes up with each new world. */
  loads = 0;
  /** The timeline reaches at least to this step, and seeking takes any steps that are still lacking. */
  minTimelineEnd = (): number => 0;

  /** Edits that arrived in the middle of a step. */
  private waiting: (() => void)[] = [];
  private registry: Registry | undefined;
  private registries = 0;
  private seekTarget: number | undefined;

  constructor(
    readonly engine: Engine,
    readonly view: View,
    readonly toasts: Toasts,
  ) {
    this.history = new PageHistory(engine);
    this.player = new Player(engine, (error) => {
      const recovery = this.recover?.(error);
      if (!recovery) toasts.fail(error);
      this.runWaiting();
      return recovery === "goOn";
    });
    engine.afterStep = () => {
      this.player.stepped();
      this.runWaiting();
      for (const listener of this.onStep) listener();
    };
  }

  get world(): MainWorld {
    return this.engine.world;
  }

  get settings(): Settings {
    return this.engine.world.settings;
  }

  /** Changes whenever the world has other definitions. */
  get definitions(): string {
    if (!this.engine.isMidStep) this.engine.access.adoptDefinitions();
    if (this.registry !== this.world.registry) this.registries++;
    this.registry = this.world.registry;
    return `${this.registries}`;
  }

  get isSeeking(): boolean {
    return this.seekTarget !== undefined;
  }

  /** Runs `work` now if the world is between steps, and else as soon as it is. */
  between<Result>(work: () => Result): Promise<Result> {
    const attempt = async (): Promise<Result> => work();
    return new Promise((resolve) => {
      this.waiting.push(() => resolve(attempt()));
      // A step that is being taken system by system would never end by itself.
      if (this.engine.pausedAfter) this.engine.finishStep();
      if (!this.engine.isMidStep) this.runWaiting();
    });
  }

  private runWaiting(): void {
    for (const work of this.waiting.splice(0)) work();
  }

  /** `label` is what undo will call it, or null for what is not undone. Edits of one `gesture` are undone as one. */
  edit<Result>(label: string | null, change: Editor<Result>, gesture?: object): Promise<Result> {
    return this.between(() => this.history.edit({ label, gesture }, change));
  }

  /** An edit whose refusal is shown as a message. */
  attempt(label: string | null, change: Editor, gesture?: object): void {
    this.edit(label, change, gesture).catch(this.toasts.fail);
  }

  add(label: string, entities: SceneEntities, gesture?: object): void {
    this.attempt(label, (transaction) => add(transaction, entities), gesture);
  }

  set(label: string, path: string | Place, value: unknown, gesture?: object): Promise<void> {
    return this.edit(label, (transaction) => set(transaction, path, value), gesture);
  }

  /** Changes those that are selected now, even if the edit has to wait for a step to end. */
  updateSelected<K extends Kind>(label: string, kind: K, to: Changes[K], gesture?: object): Promise<void> {
    const ids = this.selection.ids[kind];
    return this.edit(label, (transaction) => update(transaction, kind, ids, to), gesture);
  }

  revert(direction: "undo" | "redo"): void {
    this.between(() => {
      const isFork = this.history.stacks[direction].at(-1)?.fork !== undefined;
      if (isFork) this.leave();
      const label = this.history.revert(direction);
      if (isFork && label) {
        // Paused, so that a future that has come back can be looked at before it is played or edited.
        if (this.history.isInPast) this.player.isPaused = true;
        this.arrive();
      }
      this.toasts.say(
        label ? `${direction === "undo" ? "Undone" : "Redone"}: ${label}` : `Nothing to ${direction}`,
      );
    }).catch(this.toasts.fail);
  }

  /** Pauses at a step of the timeline. While one seek is under way, only the latest target is kept. */
  async seek(step: number): Promise<void> {
    const wasSeeking = this.isSeeking;
    this.player.isPaused = true;
    this.seekTarget = step;
    if (wasSeeking) return;
    try {
      for (let reached: number | undefined; reached !== this.seekTarget; ) {
        const target: number = this.seekTarget;
        await this.between(() => this.leave());
        await this.history.seek(target);
        const goal = Math.min(target, this.minTimelineEnd());
        while (this.world.step < goal && this.seekTarget === target)
          await this.engine.step(Math.min(goal - this.world.step, STEPS_AHEAD_AT_A_GO));
        reached = target;
      }
    } finally {
      this.seekTarget = undefined;
    }
  }

  /** Runs `read` on all that has been built, wherever the timeline stands. */
  async asBuilt<Result>(read: () => Result): Promise<Result> {
    if (!(await this.between(() => this.history.hasLaterEdits))) return this.between(read);
    const { step } = this.world;
    return this.player.hold(async () => {
      await this.history.seek(this.history.end);
      try {
        return await this.between(read);
      } finally {
        await this.history.seek(step);
      }
    });
  }

  /** A restart can be undone. Another scene begins a history of its own. */
  async adopt(world: MainWorld, start: Start, isRestart = false): Promise<void> {
    await this.between(() => {
      this.leave();
      if (isRestart) this.history.restart(world, start);
      else {
        this.engine.adopt(world);
        this.history = new PageHistory(this.engine, start);
        this.history.onSetAside = () => this.onSetAside?.();
      }
      this.arrive();
    });
  }

  private leave(): void {
    for (const listener of this.onLeave) listener();
  }

  private arrive(): void {
    this.selection.set({});
    this.loads++;
    for (const listener of this.onLoad) listener();
  }
}
