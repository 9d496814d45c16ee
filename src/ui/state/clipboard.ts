/** Duplicate, copy and paste. What is copied goes to the browser's storage, so that any tab can paste it. */
import { KINDS } from "../../components/index.ts";
import { messageOf, unlessThrown, withCommas } from "../../ecs/errors.ts";
import { findLiving } from "../../ecs/rows.ts";
import type { Camera } from "../../render/camera.ts";
import { bringSpecies, type Clipping, clip, paste } from "../../simulation/edits/clipping.ts";
import type { Transaction } from "../../simulation/edits/edits.ts";
import type { Ids } from "../../simulation/edits/entity-edits.ts";
import { place, readPlaces } from "../../simulation/edits/group-edits.ts";
import { outlineOf } from "./picking.ts";
import type { Sandbox } from "./sandbox.ts";
import { countIds } from "./selection.ts";

const KEY = "parvi-clipboard";
const MAX_COPIED = 100_000;
/** How far a copy lies from its original. */
const OFFSET_PIXELS = 24;

interface Copied {
  clipping: Clipping;
  /** The run that its ids belong to. */
  home: string;
}

const tab = Math.random();
/** For when the storage is full or forbidden. */
let held: string | undefined;
let lastPaste = { of: "", count: 0 };

function homeOf({ loads }: Sandbox): string {
  return `${tab} ${loads}`;
}

function withClipping(sandbox: Sandbox, verb: string, use: (clipping: Clipping) => void): void {
  const { ids } = sandbox.selection;
  if (countIds(ids) === 0) sandbox.toasts.say(`Select something to ${verb} first.`);
  else if (countIds(ids) > MAX_COPIED)
    sandbox.toasts.say(`That is too many to ${verb}: the limit is ${withCommas(MAX_COPIED)}.`);
  else sandbox.between(() => use(clip(sandbox.world, ids))).catch(sandbox.toasts.fail);
}

export function duplicateSelection(sandbox: Sandbox): void {
  withClipping(sandbox, "duplicate", (clipping) => put(sandbox, "duplicate", clipping, true, 1));
}

export function copySelection(sandbox: Sandbox): void {
  withClipping(sandbox, "copy", (clipping) => {
    held = JSON.stringify({ clipping, home: homeOf(sandbox) } satisfies Copied);
    lastPaste = { of: "", count: 0 };
    try {
      localStorage.removeItem(KEY);
      localStorage.setItem(KEY, held);
      sandbox.toasts.say("Copied. Paste it here, or in another scene or tab.");
    } catch {
      sandbox.toasts.say("Copied, for this tab only: the browser has no room to share it.");
    }
  });
}

export function pasteCopied(sandbox: Sandbox): void {
  const text = unlessThrown(() => localStorage.getItem(KEY)) ?? held;
  const advice = "Nothing to paste. Copy something first, in any tab at this address.";
  if (text === undefined) return void sandbox.toasts.say(advice);
  sandbox
    .between(() => {
      const { clipping, home }: Copied = JSON.parse(text);
      const isHome = home === homeOf(sandbox);
      const of = homeOf(sandbox) + text;
      lastPaste = { of, count: lastPaste.of === of ? lastPaste.count + 1 : Number(isHome) };
      put(sandbox, "paste", clipping, isHome, lastPaste.count);
    })
    .catch((error) => sandbox.toasts.fail(new Error(`Not pasted: ${messageOf(error)}`)));
}

/** Call it between steps. `offsets` is how many copies lie there already, the original included. */
function put(sandbox: Sandbox, label: string, clipping: Clipping, isHome: boolean, offsets: number): void {
  const { history, selection, toasts } = sandbox;
  const options = { label, gesture: {} };
  // In an edit of their own, since agents that come with a change of settings do not count as placed by hand.
  const brought = history.edit(options, (transaction) => bringSpecies(transaction, clipping));
  try {
    history.edit(options, (transaction) => {
      const ids = paste(transaction, clipping, isHome);
      bringIntoView(sandbox.view.camera, transaction, ids, offsets);
      selection.set(ids);
    });
  } catch (error) {
    if (brought.length > 0) history.revert("undo");
    throw error;
  }
  if (brought.length > 0) toasts.say(`Pasted, with the species ${brought.join(", ")}.`);
}

/** What would be out of sight goes to the middle of the view. */
function bringIntoView(camera: Camera, transaction: Transaction, ids: Ids, offsets: number): void {
  const { world } = transaction;
  const groups = KINDS.map((kind) => ({ kind, entities: findLiving(world, kind, ids[kind]) }));
  const points = groups.flatMap(({ kind, entities }) =>
    [...entities].flatMap((entity) => outlineOf(world, kind, entity).points),
  );
  if (points.length === 0) return;
  const [x, y] = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const seen = camera.toScreen({ x, y });
  const isInView = seen.x > 0 && seen.x < camera.width && seen.y > 0 && seen.y < camera.height;
  const offset = (offsets * OFFSET_PIXELS) / camera.zoom;
  const [dx, dy] = isInView ? [offset, offset] : [camera.x - x + offset, camera.y - y + offset];
  for (const { kind, entities } of groups) place(transaction, readPlaces(world, kind, entities), dx, dy);
}
