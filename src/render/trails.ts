import { entitiesById } from "../ecs/by-id.ts";
import type { MainWorld } from "../world/world.ts";
import { speciesPalette } from "./palettes.ts";
import type { Pen } from "./pen.ts";

const STEPS_BETWEEN_SAMPLES = 5;
const SAMPLES = 8;
/** In a larger scene, only the oldest this many leave a trail. */
export const MAX_TRAILS = 4000;

class Positions {
  step = 0;
  count = 0;
  readonly ids = new Int32Array(MAX_TRAILS);
  readonly x = new Float32Array(MAX_TRAILS);
  readonly y = new Float32Array(MAX_TRAILS);
}

/** Where the agents have lately been. They are matched by id, since entity numbers are reused. */
export class Trails {
  /** Newest first. */
  private samples: Positions[] = [];
  private readonly cursors = new Int32Array(SAMPLES);

  clear(): void {
    this.samples = [];
  }

  draw(pen: Pen, world: MainWorld): void {
    this.record(world);
    const { samples, cursors } = this;
    const { Position, Previous, rules, settings } = world;
    const { count, ids, entities } = entitiesById(world, "agents");
    const colorOf = speciesPalette(world);
    const { dt } = settings.world;
    cursors.fill(0);
    for (let index = 0; index < Math.min(count, MAX_TRAILS); index++) {
      const agent = entities[index];
      // A jump further than the agent can fly is a wrap, a respawn or a drag, and ends the trail.
      const reach = 1.5 * world.Limits.maxSpeed[agent] * dt;
      let x = Previous.x[agent];
      let y = Previous.y[agent];
      let step = world.step;
      if (Math.abs(Position.x[agent] - x) > rules.periodX / 2) continue;
      if (Math.abs(Position.y[agent] - y) > rules.periodY / 2) continue;
      for (let age = 0; age < samples.length; age++) {
        const sample = samples[age];
        if (sample.step === world.step) continue;
        while (cursors[age] < sample.count && sample.ids[cursors[age]] < ids[index]) cursors[age]++;
        const row = cursors[age];
        if (row === sample.count || sample.ids[row] !== ids[index]) break;
        if (Math.max(Math.abs(sample.x[row] - x), Math.abs(sample.y[row] - y)) > reach * (step - sample.step))
          break;
        const fade = 1 - (world.step - step) / (STEPS_BETWEEN_SAMPLES * (SAMPLES - 1));
        pen.ink(colorOf(agent), 0.42 * Math.max(fade, 0.05)).hairline(x, y, sample.x[row], sample.y[row]);
        x = sample.x[row];
        y = sample.y[row];
        step = sample.step;
      }
    }
  }

  private record(world: MainWorld): void {
    const { step, Position } = world;
    const elapsed = step - (this.samples[0]?.step ?? -Infinity);
    if (elapsed < 0 || elapsed > STEPS_BETWEEN_SAMPLES * SAMPLES) this.clear();
    else if (elapsed < STEPS_BETWEEN_SAMPLES) return;
    const { count, ids, entities } = entitiesById(world, "agents");
    const sample = this.samples.splice(SAMPLES - 1)[0] ?? new Positions();
    sample.step = step;
    sample.count = Math.min(count, MAX_TRAILS);
    for (let row = 0; row < sample.count; row++) {
      sample.ids[row] = ids[row];
      sample.x[row] = Position.x[entities[row]];
      sample.y[row] = Position.y[entities[row]];
    }
    this.samples.unshift(sample);
  }
}
