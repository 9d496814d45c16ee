import { Body, Mass, Solid } from "../components/body.ts";
import { Position, Velocity } from "../components/motion.ts";
import { has } from "../ecs/component.ts";
import { perWorld } from "../ecs/scratch.ts";
import { Contacts } from "../math/contacts.ts";
import { clamp, length, scratchPoint } from "../math/plane.ts";
import { Bodies } from "../space/contact/bodies.ts";
import { findBodyContacts, findEdgeContacts, findObstacleContacts } from "../space/contact/find-contacts.ts";
import { isOutside } from "../space/obstacles/segments.ts";
import { topSpeeds } from "../space/zones/zone-index.ts";
import { system } from "../world/system.ts";
import type { World } from "../world/world.ts";
import { wrap } from "./border.ts";
import { moveAndSlide } from "./collision.ts";

/** Rounding to 32 bits must not leave a body a hair beyond the far edges. */
const INSIDE = 1 - 2 ** -23;
const MAX_SEARCHES = 4;

const scratchOf = perWorld(() => ({ bodies: new Bodies(), contacts: new Contacts() }));
const push = scratchPoint();

/** One thread does it all: each push then builds on the last, and pressure crosses a crowd in far fewer rounds. */
export const solid = system({
  name: "solid",
  summary: "Keeps solid bodies from overlapping. The heavier gives way less.",
  query: [Solid, Position, Velocity, Body, Mass],
  writes: [Position, Velocity],
  needs: ["previous", "obstacles"],
  passes: [{ once: keepApart }],
});

function keepApart(world: World<"obstacles" | "previous">, solids: Int32Array): void {
  const { bodies, contacts } = scratchOf(world);
  bodies.gather(world, solids);
  // One that is knocked further than it was expected to go may hit others that it had no contact with.
  for (let search = 0; search < MAX_SEARCHES; search++) {
    listContacts(world);
    if (contacts.count === 0) return;
    contacts.solve();
    if (!bodies.extendReaches(contacts)) break;
  }
  changeVelocities(world);
  // An overlap that the step began with is undone by moving only. As speed, it would make a heap explode.
  contacts.includeOverlaps();
  contacts.solve();
  moveBodies(world);
}

function meetsObstacles({ obstacles, rules }: World<"obstacles">): boolean {
  return obstacles.count > 0 && rules.collides;
}

function meetsEdges({ rules }: World): boolean {
  return rules.border === "bounce" || rules.border === "kill";
}

function listContacts(world: World<"obstacles">): void {
  const { bodies, contacts } = scratchOf(world);
  contacts.clear(bodies.count + 1);
  weighBodies(world);
  findBodyContacts(world, bodies, contacts);
  if (meetsObstacles(world) || meetsEdges(world)) findFixedContacts(world);
}

function weighBodies(world: World): void {
  const { bodies, contacts } = scratchOf(world);
  const { count, entities } = bodies;
  for (let slot = 0; slot < count; slot++) contacts.lightness[slot] = 1 / world.Mass.value[entities[slot]];
}

/** Only a body that another touches can be pushed into an obstacle or over an edge. */
function findFixedContacts(world: World<"obstacles">): void {
  const { bodies, contacts } = scratchOf(world);
  const { count, isTouched } = bodies;
  const hasObstacles = meetsObstacles(world);
  const hasEdges = meetsEdges(world);
  for (let slot = 0; slot < count; slot++) {
    if (hasObstacles && isTouched[slot]) findObstacleContacts(world, bodies, slot, contacts);
    if (hasEdges && isTouched[slot]) findEdgeContacts(world, bodies, slot, contacts);
  }
}

/** Bodies meet without bouncing, and share their momentum. */
function changeVelocities(world: World): void {
  const { Velocity, Push, settings } = world;
  const { bodies, contacts } = scratchOf(world);
  const { pushX, pushY } = contacts;
  for (let slot = 0; slot < bodies.count; slot++) {
    if (pushX[slot] === 0 && pushY[slot] === 0) continue;
    const agent = bodies.entities[slot];
    const vx = Velocity.x[agent] + pushX[slot] / settings.world.dt;
    const vy = Velocity.y[agent] + pushY[slot] / settings.world.dt;
    const speed = Math.sqrt(vx * vx + vy * vy);
    const top = topSpeeds(world)[agent] + (has(Push, agent) ? length(Push.x[agent], Push.y[agent]) : 0);
    const scale = speed > top ? top / speed : 1;
    Velocity.x[agent] = vx * scale;
    Velocity.y[agent] = vy * scale;
  }
}

/** The contacts are met only roughly in a crush, so obstacles and edges have the last word here. */
function moveBodies(world: World<"obstacles">): void {
  const { Position } = world;
  const { bodies, contacts } = scratchOf(world);
  const { width, height } = world.settings.world;
  const hasObstacles = meetsObstacles(world);
  const hasEdges = meetsEdges(world);
  for (let slot = 0; slot < bodies.count; slot++) {
    push.x = contacts.pushX[slot];
    push.y = contacts.pushY[slot];
    if (push.x === 0 && push.y === 0) continue;
    const agent = bodies.entities[slot];
    const x = Position.x[agent];
    const y = Position.y[agent];
    if (hasEdges) {
      push.x = clamp(push.x, -x, width * INSIDE - x);
      push.y = clamp(push.y, -y, height * INSIDE - y);
    }
    if (hasObstacles) moveAndSlide(world, agent, push);
    else {
      Position.x[agent] += push.x;
      Position.y[agent] += push.y;
    }
    if (world.rules.periodX < Infinity) wrap(world, agent);
    else if (hasEdges && isOutside(world, Position.x[agent], Position.y[agent])) {
      // It slid out along an obstacle.
      Position.x[agent] = x;
      Position.y[agent] = y;
    }
  }
}
