/** Writes the running scene's versions, and offers the last one back. */

import { countOf } from "../../ecs/entities.ts";
import { messageOf, unlessThrown } from "../../ecs/errors.ts";
import type { Scene } from "../../scenes/scene.ts";
import { MAX_AGENTS_LISTED } from "../../simulation/history/amend.ts";
import type { UndoStacks } from "../../simulation/history/undo.ts";
import type { Registry } from "../../world/world.ts";
import { button } from "../dom.ts";
import { openWithRules } from "../editor/offers.ts";
import type { Rules } from "../editor/rules.ts";
import { commitTyping } from "../input/focus.ts";
import { isInLesson } from "../stage/layout.ts";
import type { Sandbox } from "../state/sandbox.ts";
import type { Opening, Scenes } from "../state/scenes.ts";
import type { VersionStore } from "./version-store.ts";
import { downloadVersion, newId, openingOf, type Version } from "./versions.ts";

const CHECK_MS = 200;
/** A scene that only runs is saved this often, and a large one less often: a millisecond more for each agent. */
const RUNNING_MS = 5000;
/** Edits go into one version for this long. */
const VERSION_MS = 60_000;
/** In this tab's own storage: the version that it last wrote or opened. */
const LAST_VERSION = "parvi-version";

export class Autosave {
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
  /** A version that holds only a restart. The next restart takes it over, so that many do not crowd out the edits. */
  private restartId: string | undefined;
  private builtScene: (() => Scene | undefined) | undefined;
  private hasReported = false;
  private writing: Promise<unknown> | undefined;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly scenes: Scenes,
    private readonly versions: VersionStore,
    private readonly rules: Rules,
  ) {
    sandbox.onLeave.add(() => this.leave());
    scenes.onOpen.add(({ version }) => this.begin(version?.scene === this.scene));
    sandbox.onSetAside = () => this.left && this.offerLater(this.left);
    versions.onChange.add(() => {
      if (versions.refused.length > 0) return;
      this.hasReported = false;
      sandbox.toasts.dismiss("storage");
    });
  }

  async start(): Promise<void> {
    const { sandbox } = this;
    setInterval(() => this.check(), CHECK_MS);
    addEventListener("beforeunload", (event) => {
      commitTyping();
      this.saveNow();
      this.versions.handOver();
      // The browser then asks before it lets go of what is only in memory.
      if (this.versions.refused.length > 0) event.preventDefault();
    });
    document.addEventListener("visibilitychange", () => document.hidden && this.saveNow());
    await this.versions.takeOver();
    // A browser that blocks this storage still has the newest version to offer.
    const lastId = unlessThrown(() => sessionStorage.getItem(LAST_VERSION));
    const { all } = this.versions;
    const last = all.find(({ id }) => id === lastId) ?? all[0];
    if (!last) return;
    // The lesson view holds back the topic "restore", and so offers only what was done in this very lesson.
    const topic = last.isInLesson && last.name === sandbox.settings.name ? "restore in lesson" : "restore";
    sandbox.toasts.insist(topic, describe(last, "was kept"), {
      label: "Restore it",
      run: () => this.open(last),
    });
  }

  /** Before something that may hang the page. */
  async flush(): Promise<void> {
    await this.sandbox.between(() => this.saveNow());
    await this.writing;
  }

  /**
   * For a present that is only being looked at, such as an experiment's run. Nothing is saved until the next edit, and
   * for as long as `builtScene` gives a scene, that is saved in its place.
   */
  passOver(builtScene: () => Scene | undefined): void {
    this.builtScene = builtScene;
    this.saved.stacks = this.sandbox.history.stacks;
  }

  private saveNow(): void {
    if (!this.hasUnsavedEdits && !this.hasRunOn) return;
    this.sandbox.engine.finishStep();
    this.save();
  }

  open(version: Version): Promise<void> {
    return openWithRules(this.sandbox, this.rules, version.rules, (registry) =>
      this.openAs(version, registry),
    );
  }

  private async openAs(version: Version, registry?: Registry): Promise<void> {
    const read = async (): Promise<Opening> => ({
      ...openingOf(version, await this.versions.contentsOf(version)),
      registry,
      // Going to another version of the scene on the stage does not change the view.
      version: version.scene === this.scene ? { ...version, isInLesson: isInLesson() } : version,
    });
    if (version.isPaused) this.sandbox.player.isPaused = true;
    if (!(await this.scenes.open(read))) return;
    this.scene = version.scene;
    this.latest = version;
    unlessThrown(() => sessionStorage.setItem(LAST_VERSION, version.id));
  }

  download(version: Version): Promise<void> {
    return this.versions
      .contentsOf(version)
      .then((contents) => downloadVersion(version, contents))
      .catch(this.sandbox.toasts.fail);
  }

  /** It waits for the browser's answer, since where the version is depends on that. */
  private async offerLeft(version: Version, isSameScene: boolean): Promise<void> {
    const { toasts } = this.sandbox;
    await this.writing;
    const action = { label: "Bring it back", run: () => this.open(version) };
    const news = isSameScene
      ? "That version is back. What you had in its place is set aside, among the recent versions."
      : describe(version, "is set aside, among the recent versions");
    if (!this.versions.refused.some(({ id }) => id === version.id)) return toasts.say(news, action, "left");
    toasts.dismiss("storage");
    const text = describe(version, "could not be stored, and lasts only as long as this tab");
    toasts.insist(
      "left",
      text,
      button("Download", () => this.download(version)),
      action,
    );
  }

  private offerLater(version: Version): void {
    const action = { label: "Bring it back", run: () => this.open(version) };
    this.sandbox.toasts.say("What you built later on the timeline is set aside.", action, "left");
  }

  private begin(isSameScene: boolean): void {
    if (this.left) void this.offerLeft(this.left, isSameScene);
    this.scene = newId();
    this.current = this.left = this.latest = this.restartId = undefined;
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
    return stacks !== this.saved.stacks && isEdited && !isInPast;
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
      .catch(this.reportFailure)
      .finally(() => this.pending--);
  }

  /** It hands everything to the browser before it returns, so it works while the page is closing too. */
  private save(): void {
    const { engine, history, world, settings, player } = this.sandbox;
    const { stacks, forks } = history;
    const now = performance.now();
    const isNewEdit = stacks !== this.saved.stacks;
    const isRestart = stacks.undo.at(-1)?.isRestart && stacks.redo.length === 0;
    if (this.current?.forks !== forks || (isNewEdit && now - this.current.begunAt > VERSION_MS))
      this.current = { id: (isRestart && this.restartId) || newId(), begunAt: now, forks };
    this.restartId = isRestart ? this.current.id : undefined;
    this.saved = { stacks, version: engine.version, at: now };

    const agents = countOf(world, "agents");
    const built = this.builtScene?.();
    const { scene, targetIds } = built ? { scene: built, targetIds: [] } : this.scenes.startScene();
    const encoder = new TextEncoder();
    const start = encoder.encode(JSON.stringify(scene));
    const moment =
      !built && agents <= MAX_AGENTS_LISTED ? encoder.encode(JSON.stringify(engine.snapshot())) : undefined;
    const version: Version = {
      id: this.current.id,
      scene: this.scene,
      name: settings.name,
      savedAt: Date.now(),
      after: stacks.undo.at(-1)?.label ?? "undo",
      agents: built ? undefined : agents,
      bytes: start.length + (moment?.length ?? 0),
      hasMoment: moment !== undefined,
      isPaused: player.isPaused || built !== undefined,
      isInLesson: isInLesson(),
      rules: this.rules.needed,
    };
    this.latest = version;
    unlessThrown(() => sessionStorage.setItem(LAST_VERSION, version.id));
    this.pending++;
    this.writing = this.versions
      .put(version, { moment, start, targetIds })
      .catch(this.reportFailure)
      .finally(() => this.pending--);
  }

  private readonly reportFailure = (error: unknown): void => {
    const save = { label: "Download", run: () => this.latest && this.download(this.latest) };
    if (!this.hasReported)
      this.sandbox.toasts.insist(
        "storage",
        `Autosave is not working. ${messageOf(error)}`,
        this.latest && save,
      );
    this.hasReported = true;
  };
}

function describe({ name, hasMoment }: Version, what: string): string {
  return `${name ? `“${name}”` : "Your scene"} ${what}${hasMoment ? "" : ", from its start"}.`;
}
