/**
 * The page's history. What an author writes about a scene changes no result, so it is no part of the past: it stays
 * as it is through a rewind, a replay, and the undoing of any other edit.
 */

import type { Settings } from "../../settings/settings.ts";
import { renamedPage } from "../../simulation/edits/rename-in-page.ts";
import type { Engine } from "../../simulation/engine.ts";
import { History, SCRIPT_LABEL } from "../../simulation/history/history.ts";
import type { Start } from "../../simulation/history/start.ts";
import type { Work } from "../../simulation/stepping/work.ts";
import type { MainWorld } from "../../world/world.ts";
import { namesIn, renamesBetween } from "./renames.ts";

/** What undo calls the edits to it. */
const LABELS = ["title", "description", "what to try", "lesson", "experiment", "stop condition"];

export function isAuthoring(label: string): boolean {
  return LABELS.includes(label);
}

/** Call it before the world goes to another moment, and what it returns afterwards. */
function holdAuthored(world: MainWorld): () => void {
  const [before, names] = [world.settings, namesIn(world)];
  return () => {
    const now = world.settings;
    if (now === before) return;
    const { hint, lesson, experiment, until } = renamesBetween(names, namesIn(world)).reduce(
      (page, rename) => renamedPage({ ...before, page }, rename),
      before.page,
    );
    const page = Object.entries({ ...now.page, hint, lesson, experiment, until });
    const kept: Settings = {
      ...now,
      name: before.name,
      description: before.description,
      page: Object.fromEntries(page.filter(([, value]) => value !== undefined)),
    };
    if (JSON.stringify(kept) !== JSON.stringify(now)) world.settings = kept;
  };
}

export class PageHistory extends History {
  constructor(
    private readonly source: Engine,
    start?: Start,
  ) {
    super(source, undefined, start);
  }

  override seek(target: number): Promise<void> {
    const restore = holdAuthored(this.source.world);
    const seeking = super.seek(target);
    restore();
    return seeking;
  }

  override *stepped(): Work {
    const { world } = this.source;
    const restore = world.step <= this.end ? holdAuthored(world) : undefined;
    yield* super.stepped();
    restore?.();
  }

  override revert(from: "undo" | "redo"): string | undefined {
    const { label = "", isRestart } = this.stacks[from].at(-1) ?? {};
    // A script can set anything, and a restart can bring a level with a title of its own.
    const mayBeAuthoring = isAuthoring(label) || label === SCRIPT_LABEL || isRestart;
    const restore = mayBeAuthoring ? undefined : holdAuthored(this.source.world);
    const reverted = super.revert(from);
    restore?.();
    return reverted;
  }
}
