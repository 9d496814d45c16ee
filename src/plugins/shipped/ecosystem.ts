/** Living costs energy, eating gives it, and a birth shares it. The `ecosystem` preset runs on this. */
import { amountParameter } from "../../ecs/parameters.ts";
import { defineComponent, defineSystem, Position, Velocity } from "../library.ts";

const LIMIT = amountParameter(5000, 10_000, "A species has no births while it numbers this many.");

export function defineEcosystem(): void {
  const Energy = defineComponent({
    name: "energy",
    summary: "What it has left to live on.",
    fields: {
      level: { default: 10, slider: [0, 60], help: "It starves at 0." },
      meal: { default: 4, min: 0, slider: [0, 30], help: "What it gains from each catch." },
      fertile: { default: 20, positive: true, slider: [1, 60], help: "The level at which it gives birth." },
    },
  });

  defineSystem({
    name: "metabolism",
    summary: "Feeds those that have caught something, charges all for living, and removes the starved.",
    after: "removal",
    query: [Energy],
    parameters: { cost: amountParameter(1, 4, "The energy that a second of life costs.", "1/s") },
    run(world, entities, { cost }) {
      const { level, meal } = world.store(Energy);
      for (const event of world.events) {
        const eater = event.type === "caught" ? world.entity(event.predator) : undefined;
        if (eater !== undefined && world.has(eater, Energy)) level[eater] += meal[eater];
      }
      for (const entity of entities) {
        level[entity] -= cost * world.dt;
        if (level[entity] <= 0) world.remove(entity);
      }
    },
  });

  defineSystem({
    name: "births",
    summary: "Gives each agent that has energy enough a child, which takes half of it.",
    query: [Energy, Position, Velocity],
    parameters: { limit: { ...LIMIT, integer: true } },
    run(world, entities, { limit }) {
      const { level, meal, fertile } = world.store(Energy);
      const position = world.store(Position);
      const velocity = world.store(Velocity);
      const counts = new Map<string, number>();
      for (const parent of entities) {
        if (level[parent] < fertile[parent]) continue;
        const species = world.species(parent);
        const count = counts.get(species) ?? world.count(species);
        if (count >= limit) continue;
        counts.set(species, count + 1);
        level[parent] /= 2;
        world.spawn({
          species,
          x: position.x[parent],
          y: position.y[parent],
          // At a right angle, so that the two part.
          vx: -velocity.y[parent],
          vy: velocity.x[parent],
          components: { energy: { level: level[parent], meal: meal[parent], fertile: fertile[parent] } },
        });
      }
    },
  });
}
