import type { Points } from "../../ecs/declaration.ts";
import { interiorPoint, orient } from "../../math/polygon.ts";
import type { Transaction } from "./edits.ts";
import { add } from "./entity-edits.ts";
import { set } from "./settings-edits.ts";

/** Puts a target in each of these exits. Nobody is then removed for being near one, since the exit sees to that. */
export function aimAtExits(
  transaction: Transaction,
  exits: readonly { points: Points; holes?: Points[] }[],
): void {
  add(transaction, {
    targets: exits.map(({ points, holes = [] }) => interiorPoint(orient([points, ...holes]))),
  });
  for (const { name, behaviors } of transaction.world.settings.species)
    for (const [behavior, { removeWithin }] of Object.entries(behaviors))
      if (removeWithin) set(transaction, ["species", name, "behaviors", behavior, "removeWithin"], 0);
}
