/** All but the agents: the world's edge, zones, paths, the flow field, obstacles and targets. */

import { FollowedAgent } from "../components/target.ts";
import { entitiesById, findEntity } from "../ecs/by-id.ts";
import { has } from "../ecs/component.ts";
import { isHeld } from "../ecs/entities.ts";
import { NONE } from "../ecs/kinds.ts";
import { length, scratchPoint } from "../math/plane.ts";
import { sampleFlow } from "../space/flow-field.ts";
import { listPaths, type Polyline } from "../space/paths/paths.ts";
import type { MainWorld } from "../world/world.ts";
import type { Batches, FrameUniforms } from "./batches.ts";
import { parseColor, STAGE } from "./colors.ts";
import { drawGround } from "./ground.ts";
import { drawObstacles } from "./obstacles.ts";
import { penOnAgent } from "./overlays.ts";
import { Pen } from "./pen.ts";
import type { Scheme } from "./scheme.ts";
import { drawZones } from "./zones.ts";

const FLOW_ARROWS_ACROSS = 36;
const EDGE_OPACITY = { wrap: 0.8, kill: 0.35, bounce: 1, open: 0.35 };

/** Keeps what it has drawn until that changes. */
export class SceneryLayer {
  /** In the order that they are drawn. */
  readonly layers: Batches[];
  private readonly pens: Pen[];
  private drawnFrom: Record<string, unknown[]> = {};

  constructor(frame: FrameUniforms) {
    this.pens = Array.from({ length: 4 }, () => new Pen(frame));
    this.layers = this.pens.flatMap(({ layers }) => layers);
  }

  sync(world: MainWorld, scheme: Scheme): void {
    for (const pen of this.pens) pen.scheme = scheme;
    const [ground, capsules, polygons, aims] = this.pens;
    const { agents, obstacles, targets, paths, zones } = world.populations;
    if (this.hasChanged("fixed", [scheme, world.rules, obstacles.revision, paths.revision, zones.revision])) {
      ground.redraw(() => drawFloorMarks(ground, world));
      capsules.redraw(() => {
        drawPaths(capsules, world);
        polygons.redraw(() => drawObstacles(capsules, polygons, world));
      });
    }
    const motion = isHeld(world, FollowedAgent) && `${world.step} ${agents.revision}`;
    if (this.hasChanged("targets", [scheme, world.rules, targets.revision, motion]))
      aims.redraw((pen) => drawTargets(pen, world));
  }

  private hasChanged(part: string, from: unknown[]): boolean {
    const before = this.drawnFrom[part] ?? [];
    this.drawnFrom[part] = from;
    return from.some((source, index) => source !== before[index]);
  }
}

function drawFloorMarks(pen: Pen, world: MainWorld): void {
  const { width, height, border } = world.settings.world;
  drawGround(pen, world.settings.world);
  // An open sky has no frame.
  if (border !== "open" || !["sky", "dusk"].includes(pen.scheme.look.backdrop))
    pen.ink(border === "kill" ? STAGE.alarm : STAGE.edge, EDGE_OPACITY[border]).frame(0, 0, width, height);
  drawZones(pen, world);
}

function drawPaths(pen: Pen, world: MainWorld): void {
  for (const path of listPaths(world)) {
    const follower = world.settings.species.find(({ name }) => name === path.species?.[0]);
    drawPath(pen, path, follower ? parseColor(follower.color) : STAGE.flow);
  }
}

function drawTargets(pen: Pen, world: MainWorld): void {
  const { Position, ArrivalRadius, NextTarget, FollowedAgent } = world;
  const targets = entitiesById(world, "targets");
  for (const target of targets.entities) {
    const [x, y] = [Position.x[target], Position.y[target]];
    const agent = has(FollowedAgent, target)
      ? findEntity(entitiesById(world, "agents"), FollowedAgent.id[target])
      : NONE;
    if (agent === NONE) pen.at(x, y);
    else penOnAgent(pen, world, agent);
    if (has(ArrivalRadius, target))
      pen.ink(STAGE.target, 0.25).capsule(0, 0, 0, 0, ArrivalRadius.within[target], 0.1);
    const next = has(NextTarget, target) ? findEntity(targets, NextTarget.id[target]) : NONE;
    if (next !== NONE) {
      const [dx, dy] = [(Position.x[next] - x) / 2, (Position.y[next] - y) / 2];
      pen
        .ink(STAGE.target, 0.22)
        .arrow(dx, dy, (world.settings.world.width + world.settings.world.height) / 250, 1.2);
      pen.line(dx, dy, 2 * dx, 2 * dy);
    }
    pen.ink(STAGE.target, 0.9).ring(0, 0, targets.count > 20 ? 4.5 : 9, 0.12);
    pen.ring(0, 0, targets.count > 20 ? 1.2 : 2.2, 1);
  }
}

export function drawPath(pen: Pen, { points, loop, radius }: Polyline, color: number): void {
  const segments = points
    .slice(0, loop ? undefined : -1)
    .map(([x, y], index) => [x, y, ...points[(index + 1) % points.length]]);
  // Opaque, or the joints would show darker.
  pen.tint(color, 0.13);
  for (const [x, y, x2, y2] of segments) pen.capsule(x, y, x2, y2, radius, 1);
  pen.tint(color, 0.55);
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
