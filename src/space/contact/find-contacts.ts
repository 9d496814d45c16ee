/** Lists the contacts that solid bodies may make in this step: with each other, with obstacles and with the edges. */

import type { Contacts } from "../../math/contacts.ts";
import { shortest } from "../../math/plane.ts";
import { Purpose, random, randomBits } from "../../math/random.ts";
import { nearbyOf } from "../obstacles/nearby.ts";
import type { ObstacleSpace, Space } from "../space.ts";
import type { Bodies } from "./bodies.ts";

/** Two that would pass further apart than this many times touching are not in contact, however fast they are. */
const MAX_MISS = 12;
/** An overlap is undone by at most this share of touching in a step, so that a pile-up spreads and does not burst. */
const PARTING = 0.25;
/** A body with this many others on top of it is in a pile-up, and is parted from a sample of them. */
const PILE_UP = 128;
const PILE_UP_SAMPLE = 24;

/** Each pair is found by the one with the longer reach, so one giant does not widen everybody's search. */
export function findBodyContacts(world: Space, bodies: Bodies, contacts: Contacts): void {
  const { x, y, reach, isTouched, ranges: runs } = bodies;
  isTouched.fill(0, 0, bodies.count);
  const { periodX, periodY, seed } = world.rules;
  for (let first = 0; first < bodies.count; first++) {
    const ownX = x[first];
    const ownY = y[first];
    const ownReach = reach[first];
    runs.x = ownX;
    runs.y = ownY;
    runs.reach = 2 * ownReach;
    runs.findIn(world, bodies.grid, bodies.cellStart);
    const isPiledUp = runs.candidates > PILE_UP && countOnTop(world, bodies, first) > PILE_UP_SAMPLE;
    const stride = isPiledUp ? Math.ceil(runs.candidates / PILE_UP_SAMPLE) : 1;
    let skip = isPiledUp
      ? randomBits(seed, world.Id.value[bodies.entities[first]], world.step, Purpose.sampling) % stride
      : 0;
    for (let run = 0; run < runs.count; run++) {
      const end = runs.ends[run];
      let second = runs.starts[run] + skip;
      for (; second < end; second += stride) {
        const dx = shortest(x[second] - ownX, periodX);
        const dy = shortest(y[second] - ownY, periodY);
        const within = ownReach + reach[second];
        const isShorter =
          Number(reach[second] < ownReach) | (Number(reach[second] === ownReach) & Number(second < first));
        // One branch that is seldom taken costs less than several that are taken at random.
        if ((Number(dx * dx + dy * dy < within * within) & isShorter) === 0) continue;
        if (addPair(world, bodies, first, second, contacts)) isTouched[first] = isTouched[second] = 1;
      }
      skip = second - end;
    }
  }
}

/** How many of those in `ranges` overlap a body, counted no further than is needed to call it a pile-up. */
function countOnTop({ rules }: Space, { x, y, radius, ranges: runs }: Bodies, first: number): number {
  let count = 0;
  for (let run = 0; run < runs.count; run++) {
    for (let second = runs.starts[run]; second < runs.ends[run] && count <= PILE_UP_SAMPLE; second++) {
      const dx = shortest(x[second] - x[first], rules.periodX);
      const dy = shortest(y[second] - y[first], rules.periodY);
      // Not the sum of the radii: a giant has many small ones around it, and they press in a little.
      const deep = Math.max(radius[first], radius[second]) + Math.min(radius[first], radius[second]) / 2;
      if (dx * dx + dy * dy <= deep * deep) count++;
    }
  }
  return count;
}

/**
 * The normal is taken where the two first touch, or else where they come nearest. Each then has to stay on its side
 * of one line for the whole step, so no speed carries one through the other.
 */
function addPair(world: Space, bodies: Bodies, first: number, second: number, contacts: Contacts): boolean {
  const touching = bodies.radius[first] + bodies.radius[second];
  if (touching === 0) return false;
  const startX = shortest(bodies.x[second] - bodies.x[first], world.rules.periodX);
  const startY = shortest(bodies.y[second] - bodies.y[first], world.rules.periodY);
  const moveX = bodies.moveX[second] - bodies.moveX[first];
  const moveY = bodies.moveY[second] - bodies.moveY[first];
  const startSquared = startX * startX + startY * startY;
  const outside = startSquared - touching * touching;
  const closing = -(startX * moveX + startY * moveY);
  let time = 0;
  if (outside > 0 && closing > 0) {
    const moveSquared = moveX * moveX + moveY * moveY;
    const root = Math.sqrt(Math.max(closing * closing - moveSquared * outside, 0));
    time = Math.min((closing - root) / moveSquared, 1);
  }
  let apartX = startX + time * moveX;
  let apartY = startY + time * moveY;
  if (startSquared === 0) {
    // As if each stood a hair off the point, in a place set by its id.
    const { seed } = world.rules;
    const firstId = world.Id.value[bodies.entities[first]];
    const secondId = world.Id.value[bodies.entities[second]];
    apartX = random(seed, secondId, 0, Purpose.parting) - random(seed, firstId, 0, Purpose.parting);
    apartY = random(seed, secondId, 1, Purpose.parting) - random(seed, firstId, 1, Purpose.parting);
  }
  const apart = Math.sqrt(apartX * apartX + apartY * apartY);
  if (apart === 0 || (startSquared > 0 && apart > MAX_MISS * touching)) return false;

  const kept = outside > 0 ? touching : Math.sqrt(startSquared);
  contacts.normalX = apartX / apart;
  contacts.normalY = apartY / apart;
  contacts.depth = kept - contacts.normalX * (startX + moveX) - contacts.normalY * (startY + moveY);
  contacts.overlap = Math.min(touching - kept, PARTING * touching);
  contacts.size = touching;
  contacts.add(first, second);
  return true;
}

/** A push may undo the whole move, and carry the body as far the other way. */
function longestPush({ reach, radius }: Bodies, slot: number): number {
  return 2 * reach[slot] - radius[slot];
}

/** Contacts with the body after the last, which stands for all that cannot move. */
export function findObstacleContacts(
  world: ObstacleSpace,
  bodies: Bodies,
  slot: number,
  contacts: Contacts,
): void {
  const nearby = nearbyOf(world);
  const { probe } = nearby;
  probe.startAtAgent(world.Position, bodies.entities[slot]);
  probe.padding = bodies.radius[slot] + 2 * world.obstacles.skin;
  probe.range = longestPush(bodies, slot);
  probe.gatherAround(world.obstacles);
  contacts.overlap = 0;
  contacts.size = 2 * bodies.reach[slot];
  for (let item = 0; item < probe.count; item++) {
    nearby.measure(item);
    if (nearby.gap >= probe.range) continue;
    contacts.normalX = nearby.normalX;
    contacts.normalY = nearby.normalY;
    contacts.depth = -Math.max(nearby.gap, 0);
    contacts.add(bodies.count, slot);
  }
}

/** The edges hold a body's center, as the border does. */
export function findEdgeContacts(world: Space, bodies: Bodies, slot: number, contacts: Contacts): void {
  const { Position, settings } = world;
  const x = Position.x[bodies.entities[slot]];
  const y = Position.y[bodies.entities[slot]];
  contacts.overlap = 0;
  contacts.size = 2 * bodies.reach[slot];
  for (let edge = 0; edge < 4; edge++) {
    const gap =
      edge === 0 ? x : edge === 1 ? y : edge === 2 ? settings.world.width - x : settings.world.height - y;
    if (gap >= longestPush(bodies, slot)) continue;
    const inward = edge < 2 ? 1 : -1;
    contacts.normalX = edge % 2 === 0 ? inward : 0;
    contacts.normalY = edge % 2 === 0 ? 0 : inward;
    contacts.depth = -gap;
    contacts.add(bodies.count, slot);
  }
}
