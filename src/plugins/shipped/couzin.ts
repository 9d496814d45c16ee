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
      const { count, dx, dy, distance, vx, vy } = agent.neighbors();
      let awayX = 0;
      let awayY = 0;
      for (let mate = 0; mate < count; mate++) {
        const apart = distance[mate];
        if (apart >= repulsion || apart === 0) continue;
        awayX -= dx[mate] / apart;
        awayY -= dy[mate] / apart;
      }
      if (awayX !== 0 || awayY !== 0) return force.steer(awayX, awayY);

      const { vx: ownVx, vy: ownVy } = agent;
      const speed = Math.sqrt(ownVx * ownVx + ownVy * ownVy) || 1;
      let alongX = ownVx / speed;
      let alongY = ownVy / speed;
      let towardX = 0;
      let towardY = 0;
      let aligned = 0;
      for (let mate = 0; mate < count; mate++) {
        const apart = distance[mate];
        if (apart < repulsion || apart === 0) continue;
        if (apart < orientation) {
          const theirVx = vx[mate];
          const theirVy = vy[mate];
          const theirSpeed = Math.sqrt(theirVx * theirVx + theirVy * theirVy) || 1;
          alongX += theirVx / theirSpeed;
          alongY += theirVy / theirSpeed;
          aligned++;
        } else {
          towardX += dx[mate] / apart;
          towardY += dy[mate] / apart;
        }
      }
      const alongLength = normalize ? Math.sqrt(alongX * alongX + alongY * alongY) || 1 : 1;
      const along = aligned > 0 ? alongLength : Infinity;
      const toward = normalize ? Math.sqrt(towardX * towardX + towardY * towardY) || 1 : 1;
      force.steer(alongX / along + towardX / toward, alongY / along + towardY / toward);
    },
  });
}
