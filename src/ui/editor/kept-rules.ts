import type { Registry } from "../../world/world.ts";
import type { Page } from "../page.ts";
import { openCard } from "../stage/layout.ts";
import type { Opening } from "../state/scenes.ts";
import { lastDraft, listDrafts } from "./drafts.ts";
import { openWithRules } from "./offers.ts";

/** For a file or a link that uses a name which nothing defines. False if no text that the browser keeps has that name. */
export async function offerKeptRules(
  { sandbox, scenes, rules, storage: { versions } }: Page,
  opening: Opening,
  name: string,
): Promise<boolean> {
  await versions.list();
  // No text may run unasked, so it can only be searched. One that has been applied is likelier to work than a draft.
  const definition = new RegExp(`\\bname\\W+${name}["'\`]`);
  const shown = openCard()?.matches(".editor") ? lastDraft() : undefined;
  const kept = [shown, ...versions.all.map((version) => version.rules), ...listDrafts()].find(
    (each) => each && each.text !== rules.applied?.text && definition.test(each.text),
  );
  if (!kept) return false;
  const open = (registry?: Registry): Promise<boolean> => scenes.open(async () => ({ ...opening, registry }));
  await openWithRules(sandbox, rules, kept, open, `“${name}”. This browser keeps code that has it`);
  return true;
}
