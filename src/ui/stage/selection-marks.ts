/** What marks the selected entities on the stage. */

import { SCENERY } from "../../components/index.ts";
import { NONE } from "../../ecs/kinds.ts";
import { findLiving } from "../../ecs/rows.ts";
import { length, shortest } from "../../math/plane.ts";
import { drawnSize } from "../../render/agents.ts";
import { STAGE } from "../../render/colors.ts";
import { penOnAgent } from "../../render/overlays.ts";
import type { Pen } from "../../render/pen.ts";
import type { MainWorld } from "../../world/world.ts";
import { linesOf, outlineOf } from "../state/picking.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { LINKS, linkedTo } from "../state/selection.ts";

const MAX_RINGS = 5000;
const MAX_LINKS = 300;

export function markSelection(pen: Pen, { world, selection: { ids }, view }: Sandbox): void {
  const { zoom } = view.camera;
  pen.ink(STAGE.ink, ids.agents.length > 1 ? 0.55 : 0.9);
  for (const agent of findLiving(world, "agents", ids.agents.slice(0, MAX_RINGS))) {
    penOnAgent(pen, world, agent).ring(0, 0, 2 * drawnSize(world, agent) * zoom + 3);
  }
  for (const agent of findLiving(world, "agents", ids.agents.slice(0, MAX_LINKS)))
    drawLinks(pen, world, agent, zoom);
  pen.at(0, 0).ink(STAGE.ink, 0.9);
  for (const kind of SCENERY) {
    for (const entity of findLiving(world, kind, ids[kind].slice(0, MAX_RINGS))) {
      const outline = outlineOf(world, kind, entity);
      const { points, radius } = outline;
      if (points.length === 1) pen.ring(points[0][0], points[0][1], 13);
      for (const line of linesOf(outline))
        for (const [index, [x2, y2]] of line.slice(1).entries())
          pen.capsule(...line[index], x2, y2, radius + (outline.rings ? 0 : 2 / zoom), 0.1);
    }
  }
}

/** Arrows to an agent's own target and its own leader, which stop short of them. */
function drawLinks(pen: Pen, world: MainWorld, agent: number, zoom: number): void {
  const { Position, rules } = world;
  for (const link of LINKS) {
    const other = linkedTo(world, agent, link);
    if (other === NONE) continue;
    const dx = shortest(Position.x[other] - Position.x[agent], rules.periodX);
    const dy = shortest(Position.y[other] - Position.y[agent], rules.periodY);
    const share = 1 - 12 / (zoom * length(dx, dy));
    if (share > 0)
      penOnAgent(pen, world, agent)
        .ink(link === "target" ? STAGE.target : STAGE.calm, 0.7)
        .arrow(share * dx, share * dy, 8 / zoom, 1.4);
  }
}
