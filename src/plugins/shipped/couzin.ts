import { lengthParameter } from "../../ecs/parameters.ts";
import { defineBehavior } from "../library.ts";

export function defineCouzin(): void {
  defineBehavior({
    name: "couzin",
    summary: "Keeps clear of the nearest flockmates, lines up with the next, and heads for the rest.",
    method:
      "The three zones of Couzin and others (2002). With any flockmate within `repulsion`, steer(-Σ unit(d)) over those. " +
      "Otherwise steer(unit(Σ h) + unit(Σ unit(d))): headings over itself and those within `orientation`, and offsets over " +
      "the rest that it sees. The paper's equations add the two sums unscaled, which `normalize` off gives. " +
      "The species' `maxForce` sets the turning rate, and its field of view the blind spot.",
    weight: 6,
    parameters: {
      repulsion: lengthParameter(8, 40, "It avoids those this near, and ignores the rest.", "repulsion zone"),
      orientation: lengthParameter(
        24,
        260,
        "It lines up with flockmates nearer than this, and is drawn to the rest.",
        "orientation zone",
      ),
      normalize: {
        default: true,
        help: "Scale each of the two sums to length 1. Off, they are added as they are, as in the paper.",
      },
    },
    steer(agent, { repulsion, orientation, normalize }, force) {
      const speed = Math.sqrt(agent.vx * agent.vx + agent.vy * agent.vy) || 1;
      let awayX = 0;
      let awayY = 0;
      let alongX = agent.vx / speed;
      let alongY = agent.vy / speed;
      let towardX = 0;
      let towardY = 0;
      let aligned = 0;
      const { count, dx: offsetsX, dy: offsetsY, distance: distances, vx, vy } = agent.neighbors();
      for (let mate = 0; mate < count; mate++) {
        const dx = offsetsX[mate];
        const dy = offsetsY[mate];
        const distance = distances[mate];
        if (distance === 0) continue;
        if (distance < repulsion) {
          awayX -= dx / distance;
          awayY -= dy / distance;
        } else if (distance < orientation) {
          const theirSpeed = Math.sqrt(vx[mate] * vx[mate] + vy[mate] * vy[mate]) || 1;
          alongX += vx[mate] / theirSpeed;
          alongY += vy[mate] / theirSpeed;
          aligned++;
        } else {
          towardX += dx / distance;
          towardY += dy / distance;
        }
      }
      if (awayX !== 0 || awayY !== 0) return force.steer(awayX, awayY);
      const alongLength = normalize ? Math.sqrt(alongX * alongX + alongY * alongY) || 1 : 1;
      const along = aligned > 0 ? alongLength : Infinity;
      const toward = normalize ? Math.sqrt(towardX * towardX + towardY * towardY) || 1 : 1;
      force.steer(alongX / along + towardX / toward, alongY / along + towardY / toward);
    },
  });
}
