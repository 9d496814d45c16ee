/** A polygon that is dropped on a floor plan, and lies within it, may be meant as an area to measure or as an exit. */

import { boundsOf } from "../../math/polygon.ts";
import { decodeText } from "../../scenes/text.ts";
import { add } from "../../simulation/edits/entity-edits.ts";
import { aimAtExits } from "../../simulation/edits/exits.ts";
import { readArea } from "../../tracks/areas.ts";
import { onPlan } from "../../tracks/placement.ts";
import { bytesOf } from "../files/download.ts";
import type { Page } from "../page.ts";

/** One that covers more of the world than this is another plan. */
const MAX_SHARE = 0.6;

/** By the area of their bounds. A file that is no polygon, such as a map, comes before all that are. */
export async function largestFirst(files: readonly File[]): Promise<File[]> {
  const areaOf = async (file: File): Promise<number> => {
    const areas = readArea(decodeText(await bytesOf(file)), onPlan(undefined));
    const { width, height } = boundsOf(areas.flatMap(({ points }) => points));
    return width * height;
  };
  const areas = await Promise.all(files.map((file) => areaOf(file).catch(() => Number.MAX_VALUE)));
  return files.toSorted((first, second) => areas[files.indexOf(second)] - areas[files.indexOf(first)]);
}

/** Asks what it is, or returns false if it can only be a floor plan. */
export function offerAsArea({ sandbox }: Page, name: string, text: string, openAsPlan: () => void): boolean {
  const { plan, width, height } = sandbox.settings.world;
  const areas = readArea(text, onPlan(plan));
  const box = boundsOf(areas.flatMap(({ points }) => points));
  const isWithin = box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height;
  if (!isWithin || box.width * box.height > MAX_SHARE * width * height) return false;
  const { toasts } = sandbox;

  const addAs = (exit: boolean): void => {
    const zones = areas.map((area) => ({ name: name.replace(/\.[^.]*$/, ""), exit, ...area }));
    sandbox
      .edit(exit ? "add an exit" : "add a zone", (transaction) => {
        add(transaction, { zones });
        if (exit) aimAtExits(transaction, zones);
      })
      .catch(toasts.fail);
  };
  toasts.insist(
    `area ${name}`,
    `${name} lies within this plan. What is it?`,
    { label: "A zone", run: () => addAs(false) },
    { label: "An exit", run: () => addAs(true) },
    { label: "A new plan", run: openAsPlan },
  );
  return true;
}
