import type { PluginText } from "../../scenes/standalone.ts";

/** By what the editor's list calls them. The first is what it opens with. */
export const STARTERS: Record<string, PluginText> = {
  "A flocking rule": {
    name: "huddle.mjs",
    text: `// Change something, and press Apply.
export default ({ defineBehavior }) => {
  defineBehavior({
    name: "huddle",
    weight: 2,
    // Each parameter gets a slider.
    parameters: {
      swirl: { default: 0.5, slider: [-2, 2] },
    },
    // Runs for every agent, in every step.
    steer(agent, { swirl }, force) {
      const mates = agent.flockmates();
      if (mates.length === 0) return;
      // The way to the middle of them.
      let x = 0;
      let y = 0;
      for (const mate of mates) {
        x += mate.dx / mates.length;
        y += mate.dy / mates.length;
      }
      // Go there, and a little to one side.
      // Try mate.vx and mate.vy above.
      force.steer(x - swirl * y, y + swirl * x);
    },
  });
};
`,
  },
  "The simplest behavior": {
    name: "wind.mjs",
    text: `export default ({ defineBehavior }) => {
  defineBehavior({
    name: "wind",
    parameters: {
      east: { default: 1, slider: [-3, 3] },
      south: { default: 0, slider: [-3, 3] },
    },
    steer(agent, { east, south }, force) {
      const size = agent.maxSpeed;
      force.set(east * size, south * size);
    },
  });
};
`,
  },
  "Follow the nearest": {
    name: "shadow.mjs",
    text: `export default ({ defineBehavior }) => {
  defineBehavior({
    name: "shadow",
    weight: 3,
    steer(agent, _parameters, force) {
      let nearest;
      for (const mate of agent.flockmates()) {
        const isAhead = mate.dx * agent.vx + mate.dy * agent.vy > 0;
        if (!isAhead) continue;
        if (!nearest || mate.distance < nearest.distance) nearest = mate;
      }
      if (!nearest) return;
      // Drawn while the agent is selected.
      force.notes?.point(nearest.dx, nearest.dy);
      force.steer(nearest.dx, nearest.dy);
    },
  });
};
`,
  },
  "A component and a system": {
    name: "tiring.mjs",
    text: `export default (parvi) => {
  // A component holds data.
  const Vigor = parvi.defineComponent({
    name: "vigor",
    fields: {
      level: { default: 1, min: 0, max: 1 },
      isResting: { default: false },
    },
  });

  // A system changes it, in every step.
  parvi.defineSystem({
    name: "tire",
    query: [Vigor],
    parameters: {
      cost: { default: 0.2, min: 0, slider: [0, 1] },
      recovery: { default: 0.5, min: 0, slider: [0, 2] },
    },
    run(world, agents, { cost, recovery }) {
      const { level, isResting } = world.store(Vigor);
      for (const agent of agents) {
        const effort = cost * (0.5 + world.random(agent));
        level[agent] += (isResting[agent] ? recovery : -effort) * world.dt;
        if (level[agent] <= 0) isResting[agent] = 1;
        if (level[agent] >= 1) isResting[agent] = 0;
      }
    },
  });

  // A behavior steers by it.
  parvi.defineBehavior({
    name: "pause",
    weight: 20,
    priority: true,
    steer(agent, _parameters, force) {
      if (agent.read(Vigor, "isResting")) force.match(0, 0);
    },
  });
};
`,
  },
};
