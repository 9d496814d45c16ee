/** Choosing and removing one point of the selected path, polygon or zone. */

import { KINDS } from "../../components/index.ts";
import type { Rings } from "../../components/polygon.ts";
import type { Points } from "../../ecs/declaration.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import { entriesOf } from "../../simulation/reports/entries.ts";
import type { Sandbox } from "./sandbox.ts";
import { countIds, firstOf } from "./selection.ts";

interface Shape {
  kind: Kind;
  /** The outline or the path, and then any holes. */
  rings: Points[];
  fewest: number;
}

/** Undefined unless exactly one entity is selected. */
export function selectedKind({ selection: { ids } }: Sandbox): Kind | undefined {
  return countIds(ids) === 1 ? KINDS.find((kind) => ids[kind].length > 0) : undefined;
}

/** The one selected entity, if it is made of points. */
export function selectedShape(sandbox: Sandbox): Shape | undefined {
  const kind = selectedKind(sandbox);
  if (kind !== "paths" && kind !== "obstacles" && kind !== "zones") return undefined;
  const entity = firstOf(sandbox, kind);
  if (entity === NONE) return undefined;
  const [entry]: object[] = entriesOf(sandbox.world, kind, Int32Array.of(entity));
  const { points, holes = [], loop } = entry as Partial<Rings> & { loop?: boolean };
  return points && { kind, rings: [points, ...holes], fewest: kind === "paths" && !loop ? 2 : 3 };
}

/** The chosen point's number, counted through all the rings. It lapses if an edit or an undo puts another there. */
export function chosenPoint(sandbox: Sandbox): number | undefined {
  const { point } = sandbox.selection;
  const there = point && selectedShape(sandbox)?.rings.flat()[point.index];
  return there && there[0] === point.x && there[1] === point.y ? point.index : undefined;
}

/** The numbers go round. */
export function choosePoint(sandbox: Sandbox, wanted: number): void {
  const points = selectedShape(sandbox)?.rings.flat();
  if (!points) return;
  const index = (wanted + points.length) % points.length;
  sandbox.selection.point = { index, x: points[index][0], y: points[index][1] };
}

/** The point before it is chosen next, so that a second Delete does not take the whole shape. */
export async function removePoint(sandbox: Sandbox): Promise<void> {
  const shape = selectedShape(sandbox);
  const index = chosenPoint(sandbox);
  if (!shape || index === undefined) return void sandbox.toasts.say("Choose a point first.");
  const { kind, rings, fewest } = shape;
  let [ring, at] = [0, index];
  while (at >= rings[ring].length) at -= rings[ring++].length;
  if (rings[ring].length <= fewest)
    return void sandbox.toasts.say(`It needs at least ${fewest} points. The eraser removes the whole.`);
  const [points, ...holes] = rings.with(ring, rings[ring].toSpliced(at, 1));
  try {
    await sandbox.updateSelected("remove a point", kind, holes.length > 0 ? { points, holes } : { points });
    choosePoint(sandbox, at === 0 ? index : index - 1);
  } catch (error) {
    sandbox.toasts.fail(error);
  }
}
