import { amountParameter } from "../../ecs/parameters.ts";
import { sightOf } from "../../space/sight/sight.ts";
import { behavior } from "../../world/behavior.ts";
import { arriveAt, scratchTarget } from "../../world/maneuvers.ts";

const between = scratchTarget();

export const interpose = behavior({
  name: "interpose",
  summary: "Gets between a predator and its prey, like a bodyguard.",
  method:
    "Of the agents that it sees, takes the nearest hunter of another species, and the prey of that hunter that is " +
    "nearest to it. It takes up the point between the two and matches that point's velocity.",
  weight: 8,
  parameters: {
    share: { ...amountParameter(0.5, 1, "Where to stand: 0 is at the prey, 1 at the predator."), max: 1 },
  },
  needs: ["grid", "obstacles"],
  steer(world, agent, tuning, force) {
    const { Species, Velocity, rules } = world;
    const { share } = tuning;
    const seen = sightOf(world);
    seen.look(world, agent, rules.everySpecies);
    const { entities, dx, dy } = seen;

    let hunter = -1;
    for (let index = 0; index < seen.count; index++) {
      const species = Species.index[entities[index]];
      if (species === Species.index[agent] || rules.species[species].prey.length === 0) continue;
      if (hunter < 0 || seen.squared[index] < seen.squared[hunter]) hunter = index;
    }
    if (hunter < 0) return;

    const hunted = rules.species[Species.index[entities[hunter]]].prey;
    let prey = -1;
    let least = Infinity;
    for (let index = 0; index < seen.count; index++) {
      const apartX = dx[index] - dx[hunter];
      const apartY = dy[index] - dy[hunter];
      const squared = apartX * apartX + apartY * apartY;
      if (index === hunter || squared >= least || !hunted.includes(Species.index[entities[index]])) continue;
      least = squared;
      prey = index;
    }
    if (prey < 0) return;

    between.offset.x = share * dx[hunter] + (1 - share) * dx[prey];
    between.offset.y = share * dy[hunter] + (1 - share) * dy[prey];
    between.velocity.x = share * Velocity.x[entities[hunter]] + (1 - share) * Velocity.x[entities[prey]];
    between.velocity.y = share * Velocity.y[entities[hunter]] + (1 - share) * Velocity.y[entities[prey]];
    arriveAt(world, agent, between, tuning, force);
  },
});
