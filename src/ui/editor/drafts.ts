/** The texts that have been in the editor. Each is written as it is typed, so none waits to be saved when code hangs. */

import { unlessThrown } from "../../ecs/errors.ts";
import type { PluginText } from "../../scenes/standalone.ts";
import { newId } from "../files/versions.ts";

const PREFIX = "parvi-draft:";
/** In this tab's own storage: the one that it had open. */
const OPEN = "parvi-open-draft";

export interface Draft extends PluginText {
  readonly id: string;
  readonly editedAt: number;
}

/** Those that the browser would not take. */
const unstored = new Map<string, Draft>();

function stored(id: string): Draft | undefined {
  const draft = unlessThrown((): Draft | null => JSON.parse(localStorage.getItem(PREFIX + id) ?? "null"));
  return unstored.get(id) ?? (typeof draft?.text === "string" ? draft : undefined);
}

/** Newest first. */
export function listDrafts(): Draft[] {
  const keys = (unlessThrown(() => Object.keys(localStorage)) ?? []).filter((key) => key.startsWith(PREFIX));
  const ids = new Set([...keys.map((key) => key.slice(PREFIX.length)), ...unstored.keys()]);
  return [...ids].flatMap((id) => stored(id) ?? []).sort((first, second) => second.editedAt - first.editedAt);
}

export function lastDraft(): Draft | undefined {
  return stored(unlessThrown(() => sessionStorage.getItem(OPEN)) ?? "") ?? listDrafts()[0];
}

/** The draft that has this text, or else a new one, which is not yet stored. */
export function draftFor({ name, text }: PluginText): Draft {
  return listDrafts().find((each) => each.text === text) ?? { id: newId(), name, text, editedAt: Date.now() };
}

/** One that another tab has changed meanwhile is left to that tab, and this goes on as a new one. */
export function storeDraft(draft: Draft, text = draft.text): Draft {
  const isOwn = (stored(draft.id)?.text ?? draft.text) === draft.text;
  const editedAt = text === draft.text ? draft.editedAt : Date.now();
  const next = { id: isOwn ? draft.id : newId(), name: draft.name, text, editedAt };
  unstored.set(next.id, next);
  unlessThrown(() => {
    localStorage.setItem(PREFIX + next.id, JSON.stringify(next));
    unstored.delete(next.id);
    sessionStorage.setItem(OPEN, next.id);
  });
  return next;
}

export function isUnstored({ id }: Draft): boolean {
  return unstored.has(id);
}

export function deleteDraft({ id }: Draft): void {
  unstored.delete(id);
  unlessThrown(() => localStorage.removeItem(PREFIX + id));
}
