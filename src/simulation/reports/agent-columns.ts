import { entitiesById } from "../../ecs/by-id.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { perWorld } from "../../ecs/scratch.ts";
import { shortest, wrapped } from "../../math/plane.ts";
import { degreesOf } from "../../math/trigonometry.ts";
import type { MainWorld } from "../../world/world.ts";

/**
 * The agents' columns: read them and never write. They hold until the next step or edit.
 * Agent i, in order of id, is at `x[rows[i]]`.
 */
export interface AgentColumns {
  readonly count: number;
  readonly rows: ArrayLike<number> & Iterable<number>;
  readonly id: ArrayLike<number>;
  /** An index into `speciesNames`. */
  readonly species: ArrayLike<number>;
  readonly speciesNames: readonly string[];
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly vx: ArrayLike<number>;
  readonly vy: ArrayLike<number>;
  /** In degrees: 0 is right and 90 is down. */
  readonly heading: ArrayLike<number>;
  readonly mass: ArrayLike<number>;
}

type Computed = Record<"x" | "y" | "heading", Float32Array>;

/** Reused, so that drawing a frame makes no garbage. */
const computedOf = perWorld((): Partial<Computed> => ({}));

function roomFor(world: MainWorld, key: keyof Computed): Float32Array {
  const computed = computedOf(world);
  if (computed[key]?.length !== world.Position.x.length)
    computed[key] = new Float32Array(world.Position.x.length);
  return computed[key];
}

/** With a `progress` below 1, the places and headings are that far along the last step. */
export function agentColumns(world: MainWorld, progress: number): AgentColumns {
  const { Id, Species, Position, Velocity, Mass, settings } = world;
  const { count, entities: rows } = entitiesById(world, "agents");
  const [x, y] = (["x", "y"] as const).map((axis) =>
    progress < 1 ? interpolate(world, rows, axis, progress) : Position[axis],
  );
  let heading: Float32Array | undefined;
  return {
    count,
    rows,
    id: Id.value,
    species: Species.index,
    speciesNames: namesOf(settings.species),
    x,
    y,
    vx: Velocity.x,
    vy: Velocity.y,
    mass: Mass.value,
    // An arctangent for each agent, so only for those who ask.
    get heading() {
      heading ??= headings(world, rows, progress);
      return heading;
    },
  };
}

function interpolate(world: MainWorld, agents: Int32Array, axis: "x" | "y", progress: number): Float32Array {
  const column = roomFor(world, axis);
  const [now, before] = [world.Position[axis], world.Previous[axis]];
  const period = axis === "x" ? world.rules.periodX : world.rules.periodY;
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    const place = now[agent] - (1 - progress) * shortest(now[agent] - before[agent], period);
    column[agent] = period < Infinity ? wrapped(place, period) : place;
  }
  return column;
}

function headings(world: MainWorld, agents: Int32Array, progress: number): Float32Array {
  const { Heading, Velocity, Previous } = world;
  const column = roomFor(world, "heading");
  const angleOf = (angle: number, vx: number, vy: number): number =>
    Number.isNaN(angle) ? degreesOf(vx, vy) : angle;
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    const now = angleOf(Heading.angle[agent], Velocity.x[agent], Velocity.y[agent]);
    const before =
      progress < 1 ? angleOf(Previous.heading[agent], Previous.vx[agent], Previous.vy[agent]) : now;
    column[agent] = before === now ? now : wrapped(now - (1 - progress) * shortest(now - before, 360), 360);
  }
  return column;
}
