// Keeps a game's own bitECS component on each agent. Run it with: node sprites.mjs
import { addComponent, observe, onAdd, onRemove, query } from "bitecs";
import { createSimulation, Heading, Position, Velocity } from "parvi";

const simulation = await createSimulation({
  world: { border: "kill" },
  species: { bee: { minSpeed: 90, behaviors: { wander: {} } } },
  emitters: [{ x: 800, y: 450, rate: 20 }],
});
const { ecs } = simulation;

const Sprite = []; // The game's own, which Parvi neither reads nor saves.
observe(ecs, onAdd(Position, Velocity), (entity) => {
  addComponent(ecs, entity, Sprite);
  Sprite[entity] = { name: `bee ${simulation.id(entity)}` };
});
observe(ecs, onRemove(Sprite), (entity) => console.log(`${Sprite[entity].name} has left`));

await simulation.step(300);
const { x, y } = simulation.store(Position);
const { angle } = simulation.store(Heading);
for (const entity of query(ecs, [Position, Sprite]))
  Object.assign(Sprite[entity], { x: x[entity], y: y[entity], angle: angle[entity] });
console.log(`${query(ecs, [Sprite]).length} sprites for ${simulation.stats().count} bees`);
await simulation.dispose();
