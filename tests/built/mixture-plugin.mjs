// Definitions for the test of mixtures: those that workers can run.
const PLACES =
  "routes grid neighbors reset separation seek navigate lure limiter avoidCollisions integrator turning collision border solid heading catching pathProgress removal states emitters".split(
    " ",
  );

export default ({ defineBehavior, defineComponent, defineSystem, Heading, Position }) => {
  const Charge = defineComponent({
    name: "charge",
    fields: { level: { default: 1, min: 0, max: 5, slider: [0, 5], help: "" } },
  });

  // The test runner would load a copy of this module, so the test cannot import it.
  globalThis.mixturePlugin = { Charge, PLACES };

  defineBehavior({
    name: "sensor",
    steer(agent, _, force) {
      const [obstacle] = agent.obstacles(40);
      const { count, dx } = agent.neighbors("prey");
      const x =
        (obstacle?.dx ?? 0) +
        (agent.path()?.dx ?? 0) +
        (count > 0 ? dx[0] : 0) +
        agent.read(Heading, "angle");
      force.set(
        x,
        50 * (agent.flow()?.y ?? 0) +
          (agent.target()?.dy ?? 0) * agent.random() +
          (agent.read(Charge, "level") ?? 0),
      );
    },
  });

  for (const after of PLACES)
    defineSystem({
      name: `${after}Parallel`,
      after,
      query: [Charge],
      writesOwn: [Charge, Position],
      run(world, agents) {
        const { level } = world.store(Charge);
        for (const agent of agents) {
          level[agent] += (world.neighbors(agent).count - 4 * world.random(agent)) * world.dt;
          if (world.random(agent) < 0.05) world.store(Position).y[agent] += level[agent];
        }
      },
    });
};
