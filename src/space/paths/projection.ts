import { findIndex } from "../../ecs/by-id.ts";
import { has } from "../../ecs/component.ts";
import { NONE } from "../../ecs/kinds.ts";
import { clamp, length, shortest } from "../../math/plane.ts";
import type { Space } from "../space.ts";
import type { Box, Segment, Track } from "./path-index.ts";

/** Of stretches that are equally near but for rounding, this cost for each unit along the path picks the earliest. */
const TIE_BREAK = 1e-9;

/** The point of a path that an agent is at, and a point further on. Make one and reuse it. */
export class Projection {
  /** Both are set once `recall` or `search` has returned true. */
  track!: Track;
  segment!: Segment;
  /** How far along the segment the projection is, and the way from the agent to it. */
  along = 0.5;
  dx = 0.5;
  dy = 0.5;
  distance = 0.5;

  /** In to `lookAhead`: how much further along the path to look. Out: the segment there, and the way from the agent. */
  lead = 0.5;
  aimSegment!: Segment;
  aimX = 0.5;
  aimY = 0.5;

  /** In to `isAnyWithin`. */
  within = 0.5;

  private x = 0.5;
  private y = 0.5;
  private periodX = 0.5;
  private periodY = 0.5;

  private courseX = 0.5;
  private courseY = 0.5;
  private leastCost = 0.5;
  private best: Segment | null = null;

  startAtAgent({ Position, rules }: Space, agent: number): void {
    this.x = Position.x[agent];
    this.y = Position.y[agent];

    this.periodX = rules.periodX;
    this.periodY = rules.periodY;
  }

  /** Goes to the segment that the agent has got to. False if it has none, or an edit has taken that away. */
  recall(world: Space<"paths">, agent: number): boolean {
    const { PathProgress, paths } = world;
    const index = has(PathProgress, agent) ? findIndex(paths, PathProgress.path[agent]) : NONE;
    if (index === NONE) return false;
    const track = paths.tracks[index];
    const place = PathProgress.segment[agent] | 0;
    if (place >= track.segments.length || !isOpen(world, track, agent)) return false;
    this.track = track;
    this.moveTo(track.segments[place]);
    return true;
  }

  /** Goes to the nearest point of the paths open to the agent, favoring a stretch that it is already moving along. */
  search(world: Space<"paths">, agent: number): boolean {
    const { Velocity, paths } = world;
    const speed = length(Velocity.x[agent], Velocity.y[agent]) + 1e-300;
    this.courseX = Velocity.x[agent] / speed;
    this.courseY = Velocity.y[agent] / speed;
    this.leastCost = Infinity;
    this.best = null;
    if (paths.root) this.searchBox(world, agent, paths.root);
    const best = this.best as Segment | null;
    if (!best) return false;
    this.track = paths.tracks[best.track];
    this.moveTo(best);
    return true;
  }

  /** False only if no path comes `within` of the agent. It is much quicker than a search. */
  isAnyWithin(box: Box): boolean {
    const outX = Math.abs(shortest(box.x - this.x, this.periodX)) - box.halfWidth;
    const outY = Math.abs(shortest(box.y - this.y, this.periodY)) - box.halfHeight;
    // Twice max(out, 0), without a branch that would be taken at random.
    if (length(outX + Math.abs(outX), outY + Math.abs(outY)) > 2 * this.within) return false;
    return !box.halves || this.isAnyWithin(box.halves[0]) || this.isAnyWithin(box.halves[1]);
  }

  /** Goes to the nearest point of one of the track's segments, and says whether it did. */
  moveTo(segment: Segment, when: "always" | "if nearer" = "always"): boolean {
    const { directionX, directionY } = segment;
    const half = segment.length / 2;
    const x = shortest(segment.middleX - this.x, this.periodX);
    const y = shortest(segment.middleY - this.y, this.periodY);
    const past = clamp(-(x * directionX + y * directionY), -half, half);
    const dx = x + past * directionX;
    const dy = y + past * directionY;
    const distance = length(dx, dy);
    if (when === "if nearer" && !(distance < this.distance - 1e-9 * this.segment.length)) return false;
    this.segment = segment;
    this.along = half + past;
    this.dx = dx;
    this.dy = dy;
    this.distance = distance;
    return true;
  }

  /** Finds the point `lead` further on, or the end if that comes first. */
  lookAhead(): void {
    const { track, segment } = this;
    const { segments } = track;
    let goal = segment.start + this.along + this.lead;
    if (goal >= track.length) goal = track.loop ? goal % track.length : track.length;
    const step = Math.floor((goal / (track.length + 1e-300)) * segments.length);
    let place = track.segmentLookup[Math.min(step, segments.length - 1)];
    while (place + 1 < segments.length && segments[place + 1].start <= goal) place++;
    const there = segments[place];
    const pastThere = goal - there.start - there.length / 2;
    const pastHere = this.along - segment.length / 2;
    this.aimSegment = there;
    const shiftX = there.middleX - segment.middleX;
    const shiftY = there.middleY - segment.middleY;
    this.aimX = this.dx + shiftX + pastThere * there.directionX - pastHere * segment.directionX;
    this.aimY = this.dy + shiftY + pastThere * there.directionY - pastHere * segment.directionY;
  }

  private searchBox(world: Space<"paths">, agent: number, box: Box): void {
    const { paths } = world;
    const { segment, halves } = box;
    const outX = Math.max(Math.abs(shortest(box.x - this.x, this.periodX)) - box.halfWidth, 0);
    const outY = Math.max(Math.abs(shortest(box.y - this.y, this.periodY)) - box.halfHeight, 0);
    if (length(outX, outY) - paths.widestRadius > this.leastCost) return;
    if (halves) {
      const isFirstNearer = box.halfWidth > box.halfHeight ? this.x < box.x : this.y < box.y;
      this.searchBox(world, agent, halves[isFirstNearer ? 0 : 1]);
      this.searchBox(world, agent, halves[isFirstNearer ? 1 : 0]);
    } else if (segment && isOpen(world, paths.tracks[segment.track], agent)) {
      this.moveTo(segment);
      const agreement = this.courseX * segment.directionX + this.courseY * segment.directionY;
      const tieBreak = TIE_BREAK * (segment.start + this.along);
      const cost = this.distance - agreement * paths.tracks[segment.track].radius + tieBreak;
      if (cost >= this.leastCost) return;
      this.leastCost = cost;
      this.best = segment;
    }
  }
}

function isOpen({ settings, Species }: Space, { species }: Track, agent: number): boolean {
  return !species || species.includes(settings.species[Species.index[agent]].name);
}
