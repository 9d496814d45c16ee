/** Writes the running scene's versions, and offers the last one back. */

import { countOf } from "../../ecs/entities.ts";
import { messageOf, unlessThrown } from "../../ecs/errors.ts";
import type { Scene } from "../../scenes/scene.ts";
import { readSceneFile } from "../../scenes/scene-file.ts";
import { MAX_AGENTS_LISTED } from "../../simulation/history/amend.ts";
import type { UndoStacks } from "../../simulation/history/undo.ts";
import type { Sandbox } from "../state/sandbox.ts";
import type { Opening, Scenes } from "../state/scenes.ts";
import { CONTENTS_KEY, type Database, VERSION_KEY } from "./database.ts";
import {
  listVersions,
  newId,
  putVersion,
  surplusOf,
  type Version,
  type VersionContents,
} from "./versions.ts";

const CHECK_MS = 200;
/** A scene that only runs is saved this often, and a large one less often: a millisecond more for each agent. */
const RUNNING_MS = 5000;
/** Edits go into one version for this long. */
const VERSION_MS = 60_000;
/** In this tab's own storage: the version that it last wrote or opened. */
const LAST_VERSION = "parvi-version";

export class Autosave {
  /** Newest first. */
  versions: Version[] = [];
  /** How many writes have yet to finish. */
  pending = 0;

  private scene = newId();
  /** The version that is being written to. */
  private current: { id: string; begunAt: number; forks: number } | undefined;
  private saved: { stacks?: UndoStacks; version: number; at: number } = { version: -1, at: 0 };
  /** The stacks at the last check, to tell when edits have paused. */
  private checked: UndoStacks | undefined;
  /** This scene's newest version, and the one that it was last left in. */
  private latest: Version | undefined;
  private left: Version | undefined;
  private hasComplained = false;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly scenes: Scenes,
    private readonly database: Database,
  ) {
    sandbox.onLeave.add(() => this.leave());
    scenes.onOpen.add(({ isSameScene }) => isSameScene || this.begin());
    database.onChange.add(() => void this.list());
  }

  async start(): Promise<void> {
    const { sandbox } = this;
    setInterval(() => this.check(), CHECK_MS);
    const saveNow = (): void => {
      if (!this.hasUnsavedEdits && !this.hasRunOn) return;
      sandbox.engine.finishStep();
      this.save();
    };
    addEventListener("beforeunload", saveNow);
    document.addEventListener("visibilitychange", () => document.hidden && saveNow());
    await this.list();
    // A browser that blocks this storage still has the newest version to offer.
    const lastId = unlessThrown(() => sessionStorage.getItem(LAST_VERSION));
    const last = this.versions.find(({ id }) => id === lastId) ?? this.versions[0];
    if (last) this.offer(last, "was kept", "Restore it", true);
  }

  async open(version: Version): Promise<void> {
    const read = async (): Promise<Opening> => {
      const key = CONTENTS_KEY + version.id;
      const contents = await this.database.read<VersionContents | undefined>((store) => store.get(key));
      const [moment, start] = [contents?.moment, contents?.start].map(
        (bytes) => bytes && readSceneFile(bytes, version.name),
      );
      const file = moment ?? start;
      if (!file) throw new Error("The browser no longer has that version.");
      const targetIds = contents?.targetIds ?? [];
      return { ...file, start: moment && start && { scene: start.value as Scene, targetIds } };
    };
    if (!(await this.scenes.open(read))) return;
    this.scene = version.scene;
    unlessThrown(() => sessionStorage.setItem(LAST_VERSION, version.id));
  }

  private offer(version: Version, what: string, label: string, stays = false): void {
    const { toasts } = this.sandbox;
    const name = version.name ? `“${version.name}”` : "Your scene";
    const text = `${name} ${what}${version.hasMoment ? "" : ", from its start"}.`;
    const action = { label, run: () => this.open(version) };
    if (stays) toasts.insist("restore", text, action);
    else toasts.say(text, action, "left");
  }

  private begin(): void {
    if (this.left) this.offer(this.left, "is among the recent versions", "Bring it back");
    this.scene = newId();
    this.current = this.left = this.latest = undefined;
    this.saved = { stacks: this.sandbox.history.stacks, version: -1, at: 0 };
  }

  private leave(): void {
    if (this.hasUnsavedEdits || this.hasRunOn) this.save();
    this.left = this.latest;
    this.current = undefined;
  }

  private get hasUnsavedEdits(): boolean {
    const { stacks, isInPast } = this.sandbox.history;
    // Merely watching a scene, or restarting it, is nothing to come back to.
    const isEdited = this.latest !== undefined || stacks.undo.some(({ isRestart }) => !isRestart);
    return stacks !== this.saved.stacks && isEdited && !isInPast && !stacks.undo.at(-1)?.isRestart;
  }

  private get hasRunOn(): boolean {
    const { engine, history } = this.sandbox;
    return this.current !== undefined && engine.version !== this.saved.version && !history.isInPast;
  }

  private check(): void {
    const { sandbox } = this;
    const { stacks } = sandbox.history;
    const isQuiet = stacks === this.checked;
    this.checked = stacks;
    const isOverdue = performance.now() - this.saved.at > RUNNING_MS + countOf(sandbox.world, "agents");
    if (this.pending > 0 || sandbox.engine.pausedAfter || sandbox.isSeeking) return;
    if (!(this.hasUnsavedEdits ? isQuiet || (isOverdue && this.current) : this.hasRunOn && isOverdue)) return;
    this.pending++;
    sandbox
      .between(() => this.save())
      .catch(this.complain)
      .finally(() => this.pending--);
  }

  /** It hands everything to the browser before it returns, so it works while the page is closing too. */
  private save(): void {
    const { engine, history, world, settings } = this.sandbox;
    const { stacks, forks } = history;
    const now = performance.now();
    const isNewEdit = stacks !== this.saved.stacks;
    if (this.current?.forks !== forks || (isNewEdit && now - this.current.begunAt > VERSION_MS))
      this.current = { id: newId(), begunAt: now, forks };
    this.saved = { stacks, version: engine.version, at: now };

    const agents = countOf(world, "agents");
    const { scene, targetIds } = this.scenes.startScene();
    const encoder = new TextEncoder();
    const start = encoder.encode(JSON.stringify(scene));
    const moment =
      agents <= MAX_AGENTS_LISTED ? encoder.encode(JSON.stringify(engine.snapshot())) : undefined;
    const version: Version = {
      id: this.current.id,
      scene: this.scene,
      name: settings.name,
      savedAt: Date.now(),
      after: stacks.undo.at(-1)?.label ?? "undo",
      agents,
      bytes: start.length + (moment?.length ?? 0),
      hasMoment: moment !== undefined,
    };
    this.latest = version;
    unlessThrown(() => sessionStorage.setItem(LAST_VERSION, version.id));
    this.pending++;
    this.database
      .write((store) => {
        putVersion(store, version, { moment, start, targetIds });
        const others = this.versions.filter(({ id }) => id !== version.id);
        for (const { id } of surplusOf([version, ...others]))
          for (const prefix of [VERSION_KEY, CONTENTS_KEY]) store.delete(prefix + id);
        store.transaction.commit();
      })
      .catch(this.complain)
      .finally(() => this.pending--);
  }

  private async list(): Promise<void> {
    // If this fails, the first save says what is wrong, once there is something to lose.
    this.versions = await listVersions(this.database).catch(() => this.versions);
  }

  private readonly complain = (error: unknown): void => {
    if (!this.hasComplained)
      this.sandbox.toasts.insist("storage", `Autosave is not working. ${messageOf(error)}`);
    this.hasComplained = true;
  };
}

// A browser that blocks this storage still has the newest version to offer.
