/** What is selected, by id. */

import { byKind, KINDS } from "../../components/index.ts";
import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { has } from "../../ecs/component.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import type { Point } from "../../math/plane.ts";
import type { Ids } from "../../simulation/edits/entity-edits.ts";
import type { MainWorld } from "../../world/world.ts";

function noIds(): Ids {
  return byKind(() => []);
}

export function countIds(ids: Ids): number {
  return KINDS.reduce((total, kind) => total + ids[kind].length, 0);
}

type Selecting = { world: MainWorld; selection: Selection };

/** The first selected entity of a kind, or NONE. */
export function firstOf({ world, selection }: Selecting, kind: Kind): number {
  return findEntity(entitiesById(world, kind), selection.ids[kind][0]);
}

export const LINKS = ["target", "leader"] as const;
export type Link = (typeof LINKS)[number];

/** The entity of an agent's own target or leader, or NONE. */
export function linkedTo(world: MainWorld, agent: number, link: Link): number {
  const store = link === "target" ? world.OwnTarget : world.OwnLeader;
  if (agent === NONE || !has(store, agent)) return NONE;
  return findEntity(entitiesById(world, link === "target" ? "targets" : "agents"), store.id[agent]);
}

export class Selection {
  ids = noIds();
  /** Goes up whenever `ids` changes. */
  version = 0;
  /** Whether the camera stays on the first selected agent. */
  isFollowed = false;
  /** One point of the selected shape. Read it through `chosenPoint`. */
  point: (Point & { index: number }) | undefined;

  private prunedAt = "";

  /** The agent whose forces are drawn: the selected one, if it is the only one. */
  get inspected(): number | undefined {
    return this.ids.agents.length === 1 ? this.ids.agents[0] : undefined;
  }

  set(ids: Partial<Ids>, isAdded = false): void {
    const old = isAdded ? this.ids : noIds();
    const merged = (kind: Kind): number[] =>
      [...new Set([...old[kind], ...(ids[kind] ?? [])])].sort((first, second) => first - second);
    this.ids = byKind(merged);
    this.isFollowed &&= this.ids.agents.length > 0;
    this.point = undefined;
    this.version++;
  }

  /** Runs `read` as if just these were selected, and leaves no trace. */
  preview<Result>(ids: Partial<Ids>, read: () => Result): Result {
    const actual = this.ids;
    this.ids = { ...noIds(), ...ids };
    try {
      return read();
    } finally {
      this.ids = actual;
    }
  }

  /** Drops whatever no longer exists. */
  prune(world: MainWorld): void {
    const revisions = KINDS.map((kind) => world.populations[kind].revision).join();
    if (revisions === this.prunedAt) return;
    this.prunedAt = revisions;
    const living = byKind((kind) =>
      this.ids[kind].filter((id) => findEntity(entitiesById(world, kind), id) !== NONE),
    );
    if (countIds(living) < countIds(this.ids)) this.set(living);
  }
}
