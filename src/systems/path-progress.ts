import { BehaviorMask, flagOf, wordOf } from "../components/behavior-mask.ts";
import { Position, Velocity } from "../components/motion.ts";
import { NextProgress, PathProgress } from "../components/path-progress.ts";
import { type Field, has } from "../ecs/component.ts";
import { countOf, isHeld, markEdited, setPresence } from "../ecs/entities.ts";
import { NONE } from "../ecs/kinds.ts";
import { perWorld } from "../ecs/scratch.ts";
import { length } from "../math/plane.ts";
import type { Box } from "../space/paths/path-index.ts";
import { Projection } from "../space/paths/projection.ts";
import { bitOf, isActive } from "../world/behavior.ts";
import { system } from "../world/system.ts";
import { isInUse, type MainWorld, type World } from "../world/world.ts";
import { type Aiming, followPath, setLead } from "./steering/follow-path.ts";

/** Steps between an agent's looks for a nearer stretch, while it is off its own. */
const SEARCH_EVERY = 16;

const projectionOf = perWorld(() => new Projection());

export const pathProgress = system({
  name: "pathProgress",
  summary: "Notes how far along its path each follower has got.",
  query: [Position, Velocity, BehaviorMask],
  writes: [NextProgress, PathProgress],
  needs: ["paths"],
  essential: true,
  // While anyone follows a path, or has progress to give up.
  isNeeded: (world) =>
    isHeld(world, PathProgress) || (countOf(world, "paths") > 0 && isInUse(world.counts, followPath.name)),
  passes: [{ run: findProgress }, { once: noteProgress }],
});

/** Two loops, so that the JavaScript engine tunes the first for the usual case. */
function findProgress(world: World<"paths">, agents: Int32Array): void {
  const bit = bitOf(world.registry, followPath.name);
  const tunings = world.rules.tunings[bit].map(({ lookAhead }) => ({ lookAhead: Number(lookAhead) }));
  const joining = advance(world, agents, bit, tunings);
  const projection = projectionOf(world);
  for (const agent of joining) {
    // While the behavior is switched off, nobody joins a path.
    if (!has(world.PathProgress, agent) && !isActive(world, agent, bit)) continue;
    projection.startAtAgent(world, agent);
    if (projection.search(world, agent)) notePlace(world, agent, projection);
  }
}

/** Returns the followers that have no place on a path to go on from. */
function advance(world: World<"paths">, agents: Int32Array, bit: number, tunings: Aiming[]): number[] {
  const mask = wordOf(world.BehaviorMask, bit);
  const flag = flagOf(bit);
  const projection = projectionOf(world);
  const joining = [];
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    world.NextProgress.path[agent] = NONE;
    if ((mask[agent] & flag) === 0) continue;
    projection.startAtAgent(world, agent);
    if (!projection.recall(world, agent)) {
      joining.push(agent);
      continue;
    }
    setLead(world, agent, projection, tunings[world.Species.index[agent]]);
    slide(projection);
    if ((world.Id.value[agent] + world.step) % SEARCH_EVERY === 0) changeStretch(world, projection, agent);
    notePlace(world, agent, projection);
  }
  return joining;
}

function notePlace({ NextProgress, paths }: World<"paths">, agent: number, { segment }: Projection): void {
  NextProgress.path[agent] = paths.ids[segment.track];
  NextProgress.segment[agent] = segment.place;
}

/** Only the main thread can give a component or take it away. */
function noteProgress(world: MainWorld<never>): void {
  const { agents, counts, NextProgress: next, PathProgress: progress } = world;
  let isEdited = false;
  for (let index = 0; index < counts.count; index++) {
    const agent = agents[index];
    const isOnPath = next.path[agent] !== NONE;
    if (isOnPath !== has(progress, agent)) {
      setPresence(world, PathProgress.presence as Field, agent, isOnPath);
      isEdited = true;
    }
    if (!isOnPath) continue;
    progress.path[agent] = next.path[agent];
    progress.segment[agent] = next.segment[agent];
  }
  if (isEdited) markEdited(world, "agents");
}

/** The place of the segment after or before the projection's, or NONE past an end. */
function beside(projection: Projection, step: 1 | -1): number {
  const { segments, loop } = projection.track;
  const place = projection.segment.place + step;
  if (place >= 0 && place < segments.length) return place;
  return loop ? place - step * segments.length : NONE;
}

/** Moves the projection along its own path, so that it never jumps to a stretch that merely lies near. */
function slide(projection: Projection): void {
  const { segments } = projection.track;
  const step = projection.along === 0 ? -1 : 1;
  for (let count = 0; count < segments.length && beside(projection, step) !== NONE; count++) {
    const { segment, distance } = projection;
    const left = step > 0 ? segment.length - projection.along : projection.along;
    // It may cut a corner ahead of it, but goes back only from a segment's very start.
    if (left > (step > 0 ? projection.lead + distance : 0)) break;
    if (!projection.moveTo(segments[beside(projection, step)], "if nearer")) break;
  }
  // Sliding cannot get round a turn that doubles back, nor past a kink that the agent has left behind.
  projection.lookAhead();
  const { segment, aimSegment, aimX, aimY } = projection;
  const doublesBack =
    segment.directionX * aimSegment.directionX + segment.directionY * aimSegment.directionY < 0;
  const ahead = (aimX - projection.dx) * segment.directionX + (aimY - projection.dy) * segment.directionY;
  if ((doublesBack && ahead < projection.lead / 4) || length(aimX, aimY) <= projection.distance)
    projection.moveTo(aimSegment);
}

/** Takes another stretch only if that is nearer by more than a wide turn could account for. */
function changeStretch(world: World<"paths">, projection: Projection, agent: number): void {
  const { Velocity, Limits, Mass } = world;
  const { track, segment, distance } = projection;
  const speed = length(Velocity.x[agent], Velocity.y[agent]);
  const turningRadius = (speed * speed * Mass.value[agent]) / (Limits.maxForce[agent] + 1e-300);
  const margin = track.radius + projection.lead + turningRadius;
  projection.within = distance - margin;
  if (distance <= margin || !projection.isAnyWithin(world.paths.root as Box)) return;
  if (projection.search(world, agent) && projection.distance < projection.within) return;
  projection.track = track;
  projection.moveTo(segment);
}
