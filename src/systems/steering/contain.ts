import { lengthParameter } from "../../ecs/parameters.ts";
import { length } from "../../math/plane.ts";
import { topSpeeds } from "../../space/zones/zone-index.ts";
import { behavior } from "../../world/behavior.ts";
import type { Force } from "../../world/force.ts";
import type { World } from "../../world/world.ts";

export const contain = behavior({
  name: "contain",
  summary: "Turns back before the world's edge.",
  method:
    "Over each edge that is nearer than `margin` or passed; n points inward and s is the distance inside the edge.",
  rules: {
    steer: {
      formula: "a push inward that grows with depth into the margin, plus a turn while it heads outward",
      weight: 4,
    },
    turn: { formula: "Σ n", weight: 400 },
    "inverse-square": { formula: "Σ n / max(s, 1)²", weight: 1000000 },
  },
  parameters: { margin: lengthParameter(100, 400, "How near an edge it starts to turn.") },
  steer(world, agent, { rule, margin }, force) {
    const { width, height } = world.settings.world;
    const x = world.Position.x[agent];
    const y = world.Position.y[agent];
    if (x >= margin && y >= margin && width - x >= margin && height - y >= margin) return;
    force.set(0, 0);
    for (let edge = 0; edge < 4; edge++) {
      const inside = edge === 0 ? x : edge === 1 ? width - x : edge === 2 ? y : height - y;
      if (inside >= margin) continue;
      let push = 1;
      if (rule === "steer") push = Math.min((margin - inside) / margin, 2);
      if (rule === "inverse-square") push = 1 / (Math.max(inside, 1) * Math.max(inside, 1));
      if (edge < 2) force.x += edge === 0 ? push : -push;
      else force.y += edge === 2 ? push : -push;
    }
    if (rule === "steer") addTurn(world, agent, force);
  },
});

/** A push alone would only brake an agent that flies straight at the edge, and its least speed would undo that. */
function addTurn(world: World, agent: number, force: Force): void {
  const { Velocity, Id } = world;
  const { x, y } = force;
  const vx = Velocity.x[agent];
  const vy = Velocity.y[agent];
  const speed = length(vx, vy);
  const outward = speed > 0 ? (2 * Math.max(-(x * vx + y * vy), 0)) / (speed * speed) : 0;
  const side = Math.sign(vx * y - vy * x) || (Id.value[agent] % 2) * 2 - 1;
  const maxSpeed = topSpeeds(world)[agent];
  force.set((x - side * outward * vy) * maxSpeed, (y + side * outward * vx) * maxSpeed);
}
