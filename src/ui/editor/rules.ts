/**
 * The code that is written in the page. Applying it is an edit like any other, so undo and the timeline take the world
 * from one text to another, and which is in use is read from the world.
 */

import { messageOf } from "../../ecs/errors.ts";
import { keepingOnly } from "../../plugins/definitions.ts";
import { colorings } from "../../scenes/page.ts";
import type { PluginText } from "../../scenes/standalone.ts";
import { isUsed } from "../../simulation/adopt-definitions.ts";
import { redefine, switchOnUnused } from "../../simulation/edits/redefine.ts";
import { type Draft, draftOf } from "../../simulation/edits/settings-edits.ts";
import { haveSameEditables, withLaterDefinitions } from "../../simulation/edits/switch-registry.ts";
import { isEditable, pluginOf } from "../../simulation/plugin-origins.ts";
import { finish } from "../../simulation/stepping/work.ts";
import { program } from "../../systems/schedule.ts";
import { bitOf } from "../../world/behavior.ts";
import type { Definition, Registry } from "../../world/world.ts";
import type { Sandbox } from "../state/sandbox.ts";
import type { Code } from "./compile.ts";

const LABEL = "applying the rules";

/** What went wrong with a text. `line` counts from 1, and is 0 where it is not known. */
export interface Fault {
  readonly source: PluginText;
  readonly message: string;
  readonly line: number;
  /** What the scene does now. */
  readonly outcome: string;
}

export class Rules {
  /** The latest, until a text has been applied again. */
  fault: Fault | undefined;
  /** Shows a fault, if the editor is open. */
  onFault: ((fault: Fault) => void) | undefined;
  /** Opens the editor. */
  show: (text?: PluginText) => void = () => {};

  private readonly codes = new Map<string, Code>();
  /** For each code that has been applied and has not failed: the one that it replaced. */
  private readonly fallbacks = new Map<Code, Code | undefined>();
  /** The settings as they were before failed code was taken out, so that its sliders come back with the mended code. */
  private setAside: { draft: Draft; loads: number } | undefined;
  private compiling: Promise<unknown> = Promise.resolve();
  private compiles = 0;
  private followed: Registry | undefined;

  constructor(private readonly sandbox: Sandbox) {
    sandbox.recover = (error) => this.recover(error);
    for (const listeners of [sandbox.onLoad, sandbox.onStep]) listeners.add(() => this.follow());
  }

  /** The code that the world has. */
  get applied(): Code | undefined {
    return this.codeIn(this.sandbox.world.registry);
  }

  /** The same, if the scene could not be opened without it. */
  get needed(): PluginText | undefined {
    const { applied } = this;
    const { world } = this.sandbox;
    const isNeeded = world.registry.definitions.some((each) => isEditable(each) && isUsed(world, each));
    return applied && isNeeded ? { name: applied.name, text: applied.text } : undefined;
  }

  private codeIn({ definitions }: Registry): Code | undefined {
    const definition = definitions.find(isEditable);
    return definition && this.codes.get(pluginOf(definition)?.url ?? "");
  }

  /** Gives the program the world's code, for the next scene and for experiments, and the page no name that is gone. */
  follow(): void {
    const { world, view, brush } = this.sandbox;
    const { registry } = world;
    if (registry === this.followed || this.compiles > 0) return;
    this.followed = registry;
    if (haveSameEditables(registry, program.registry)) return;
    program.registry = withLaterDefinitions(registry, program.registry);
    if (!colorings(registry).includes(view.coloring)) view.coloring = "species";
    brush.ticked = brush.ticked?.filter((name) => bitOf(registry, name) >= 0);
  }

  /** Runs a text, and changes no scene. Undefined if it failed, which the user has then been told. */
  async load(source: PluginText): Promise<Code | undefined> {
    this.compiles++;
    const loading = this.compiling.then(async () => (await import("./compile.ts")).compile(source));
    this.compiling = loading.catch(() => {});
    try {
      const code = await loading;
      this.codes.set(code.url, code);
      this.fault = undefined;
      return code;
    } catch (error) {
      return void this.report(source, error, "The scene goes on as it was.");
    } finally {
      this.compiles--;
    }
  }

  /** Returns the definitions that it put to use, or undefined if it failed. New behaviors go to `species`. */
  async apply(source: PluginText, species: string): Promise<Definition[] | undefined> {
    const { sandbox } = this;
    const code = await this.load(source);
    if (!code) return undefined;
    let added: Definition[];
    try {
      added = await sandbox.edit(LABEL, (transaction) => {
        this.fallbacks.set(code, this.applied);
        redefine(transaction, code.registry);
        const earlier = this.setAside?.loads === sandbox.loads ? this.setAside.draft : undefined;
        return switchOnUnused(transaction, species, earlier);
      });
    } catch (error) {
      return void this.report(source, error, "The scene goes on as it was.");
    }
    this.follow();
    // A paused scene would not come upon a mistake until it was played.
    if (sandbox.player.isPaused)
      await sandbox
        .between(() => finish(sandbox.engine.stepper.preview()))
        .catch((error: unknown) => this.recover(error) || sandbox.toasts.fail(error));
    return this.fault ? undefined : added;
  }

  /** For a step that failed. Undefined if this code is not to blame, and else whether the scene can go on. */
  private recover(error: unknown): "goOn" | "pause" | undefined {
    const { sandbox, applied: code } = this;
    const { world, history } = sandbox;
    const culprit = /^The (?:behavior|system) "(\w+)"/.exec(messageOf(error))?.[1];
    if (!code || !world.registry.definitions.some((each) => each.name === culprit && isEditable(each)))
      return undefined;
    // Code that undo or the timeline has brought back stays, or there would be no getting past it.
    if (!this.fallbacks.has(code) || history.isInPast) {
      this.report(code, error, "The scene is paused.", code.guard.suspect);
      return "pause";
    }
    const fallback = this.fallbacks.get(code);
    this.fallbacks.delete(code);
    this.setAside = { draft: draftOf(world), loads: sandbox.loads };
    if (history.stacks.undo.at(-1)?.label === LABEL) history.revert("undo");
    else {
      const registry = fallback?.registry ?? keepingOnly(world.registry, (each) => !isEditable(each));
      history.edit({ label: "taking out the failed rules" }, (transaction) =>
        redefine(transaction, registry),
      );
    }
    this.follow();
    const outcome = this.applied ? "The last good code goes on." : "The scene goes on without this code.";
    this.report(code, error, outcome, code.guard.suspect);
    return "goOn";
  }

  private report(source: PluginText, error: unknown, outcome: string, suspect = 0): void {
    const known = lineOf(error);
    const text = messageOf(error).replace(/[^.?]$/, "$&.");
    const message = known || !suspect ? text : `line ${suspect}: ${text}`;
    this.fault = { source, message, line: known || suspect, outcome };
    if (this.onFault) this.onFault(this.fault);
    else {
      const show = { label: "Show the code", run: () => this.show(source) };
      this.sandbox.toasts.insist("error", `${source.name}: ${message} ${outcome}`, show).role = "alert";
    }
  }
}

function lineOf(error: unknown): number {
  if (!(error instanceof Error)) return 0;
  return "line" in error && typeof error.line === "number" ? error.line : lineOf(error.cause);
}
