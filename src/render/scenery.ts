/** What stands still: the world's edge, paths, the flow field, obstacles and targets. */
import { entitiesById } from "../ecs/by-id.ts";
import { length, scratchPoint } from "../math/plane.ts";
import { sampleFlow } from "../space/flow-field.ts";
import { CAPSULE, listCapsules } from "../space/obstacles/obstacle-index.ts";
import { listPaths, type Polyline } from "../space/paths/paths.ts";
import type { MainWorld } from "../world/world.ts";
import { mixColors, parseColor, STAGE } from "./colors.ts";
import type { Pen } from "./marks.ts";

const FLOW_ARROWS_ACROSS = 36;
const EDGE_OPACITY = { wrap: 0.8, kill: 0.35, bounce: 1, open: 0.35 };

export function drawScenery(pen: Pen, world: MainWorld): void {
  const { width, height, border } = world.settings.world;
  pen.ink(border === "kill" ? STAGE.alarm : STAGE.edge, EDGE_OPACITY[border]).frame(0, 0, width, height);
  for (const path of listPaths(world)) {
    const follower = world.settings.species.find(({ name }) => name === path.species?.[0]);
    drawPath(pen, path, follower ? parseColor(follower.color) : STAGE.flow);
  }
  const capsules = listCapsules(world);
  // All the rims and then all the insides, so that obstacles that overlap read as one shape.
  for (const isRim of [true, false]) {
    pen.ink(isRim ? STAGE.obstacle : mixColors(STAGE.floor, STAGE.obstacle, 0.24));
    for (let at = 0; at < capsules.length; at += CAPSULE) {
      const [x, y, extentX, extentY, radius] = capsules.slice(at, at + CAPSULE);
      if (isRim) pen.capsule(x, y, x + extentX, y + extentY, radius, 1);
      else pen.inside(x, y, x + extentX, y + extentY, radius);
    }
  }
  const targets = entitiesById(world, "targets");
  for (const target of targets.entities) {
    pen.at(world.Position.x[target], world.Position.y[target]).ink(STAGE.target, 0.9);
    pen.ring(0, 0, targets.count > 20 ? 4.5 : 9, 0.12);
    pen.ring(0, 0, targets.count > 20 ? 1.2 : 2.2, 1);
  }
}

export function drawPath(pen: Pen, { points, loop, radius }: Polyline, color: number): void {
  const segments = points
    .slice(0, loop ? undefined : -1)
    .map(([x, y], index) => [x, y, ...points[(index + 1) % points.length]]);
  // Opaque, or the joints would show darker.
  pen.ink(mixColors(STAGE.floor, color, 0.13));
  for (const [x, y, x2, y2] of segments) pen.capsule(x, y, x2, y2, radius, 1);
  pen.ink(mixColors(STAGE.floor, color, 0.55));
  for (const [x, y, x2, y2] of segments) pen.line(x, y, x2, y2);
  const [endX, endY] = points[points.length - 1];
  if (!loop) pen.ink(color, 0.7).ring(endX, endY, 5, 0.4);
}

const place = scratchPoint();
const flow = scratchPoint();

export function drawFlow(pen: Pen, world: MainWorld): void {
  if (world.flow.count === 0) return;
  const { width, height } = world.settings.world;
  const spacing = Math.max(width, height) / FLOW_ARROWS_ACROSS;
  pen.ink(STAGE.flow, 0.42);
  for (place.y = spacing / 2; place.y < height; place.y += spacing) {
    for (place.x = spacing / 2; place.x < width; place.x += spacing) {
      sampleFlow(world, place, flow);
      const scale = (0.6 * spacing) / Math.max(length(flow.x, flow.y), 1);
      const dx = flow.x * scale;
      const dy = flow.y * scale;
      pen.at(place.x + dx / 2, place.y + dy / 2).hairline(-dx, -dy, 0, 0);
      pen.hairline(0, 0, -0.3 * dx - 0.18 * dy, -0.3 * dy + 0.18 * dx);
      pen.hairline(0, 0, -0.3 * dx + 0.18 * dy, -0.3 * dy - 0.18 * dx);
    }
  }
}
