/**
 * Experiments of Forschungszentrum Jülich (doi:10.34735/ped.da) as scenes, and how each is measured.
 * `start` makes a simulation of a scene, and `base` is the `evacuation` preset, whose person walks in all of them.
 */

export const MEASURED = {
  /** People a square metre, and metres a second. */
  corridor: [
    [0.5, 1.34],
    [1.14, 1.2],
    [1.56, 0.99],
    [2.06, 0.66],
    [2.46, 0.43],
    [3.06, 0.34],
  ],
  /** People a second. */
  door: 6.65,
  gate: 1.15,
};

const block = (x, y, x2, y2) => ({
  points: [
    [x, y],
    [x2, y],
    [x2, y2],
    [x, y2],
  ],
});

/** The mean speed along a corridor that wraps, from 60 s to 80 s. */
export async function corridorSpeed(start, base, density, { seed = 1, width = 1.8 } = {}) {
  const length = 26;
  const { person } = base.species;
  const { navigate, ...others } = person.behaviors;
  const count = Math.round(density * length * width);
  const region = { x: 0, y: 1 + person.radius, width: length, height: width - 2 * person.radius };
  const simulation = await start({
    seed,
    world: { ...base.world, width: length, height: width + 2, border: "wrap" },
    species: { person: { ...person, behaviors: { ...others, followFlow: { weight: navigate.weight } } } },
    spawn: [{ count, region, speed: 0 }],
    flows: [{ kind: "uniform" }],
    obstacles: [1, 1 + width].map((y) => ({ x: 0, y, x2: length, y2: y, radius: 0 })),
  });
  const second = Math.round(1 / base.world.dt);
  await simulation.step(60 * second);
  let total = 0;
  for (let sample = 0; sample < 20; sample++) {
    await simulation.step(second);
    for (const { vx } of simulation.snapshot().agents) total += vx;
  }
  return total / (20 * count);
}

/** People a second past `x`, from the first to the last. 0 if they are not all past it in five minutes. */
async function flowPast(start, scene, x) {
  const zones = [{ name: "outside", ...block(x, -100, 200, 100) }];
  const simulation = await start({ ...scene, zones });
  const times = new Map();
  simulation.on("entered", ({ agent, step }) => times.has(agent) || times.set(agent, step * scene.world.dt));
  const [{ count }] = scene.spawn;
  while (times.size < count && simulation.time < 300) await simulation.step(20);
  return times.size < count ? 0 : (count - 1) / (Math.max(...times.values()) - Math.min(...times.values()));
}

export function doorFlow(start, base, { seed = 1 } = {}) {
  return flowPast(start, { ...base, seed }, 23.06);
}

/** 75 people leave a hall 5.6 m wide by a gate 0.5 m wide and 1.1 m deep. */
export function gateFlow(start, base, { seed = 1, width = 0.5 } = {}) {
  const middle = 9;
  const obstacles = [-1, 1].flatMap((side) => [
    block(10, middle + (side * width) / 2, 11.1, middle + 3 * side),
    block(-10, middle + 2.8 * side, 10, middle + 3 * side),
  ]);
  const spawn = [{ count: 75, region: { x: 3.5, y: middle - 2.5, width: 6, height: 5 }, speed: 0 }];
  return flowPast(start, { ...base, seed, obstacles, spawn, targets: [{ x: 20, y: middle }] }, 11.1);
}

/**
 * People come in at both ends of a corridor 4 m wide and 20 m long, `inflow` a second for each metre of width in all.
 * Gives the density, the speed and the flow in its middle half, from 30 s to 90 s.
 */
export async function counterflow(start, base, inflow, { seed = 1 } = {}) {
  const [length, width] = [20, 4];
  const { person } = base.species;
  const simulation = await start({
    seed,
    world: base.world,
    species: { person },
    obstacles: [0, width].map((y) => ({ x: -40, y, x2: length + 40, y2: y, radius: 0 })),
    targets: [length + 30, -30].map((x) => ({ x, y: width / 2 })),
    emitters: [0, length].map((x, target) => ({
      x,
      y: width / 2,
      radius: 1.75,
      rate: (inflow * width) / 2,
      target,
    })),
    zones: [-4, length + 3].map((x, end) => ({
      name: `exit${end}`,
      exit: true,
      ...block(x, 0, x + 1, width),
    })),
  });
  const second = Math.round(1 / base.world.dt);
  await simulation.step(30 * second);
  let [count, total] = [0, 0];
  for (let sample = 0; sample < 60; sample++) {
    await simulation.step(second);
    for (const { x, vx, target } of simulation.snapshot().agents) {
      if (Math.abs(x - length / 2) > length / 4) continue;
      count++;
      total += target === 0 ? vx : -vx;
    }
  }
  const area = (60 * width * length) / 2;
  return { density: count / area, speed: total / count, flow: total / area };
}

/** 100 people go round a right-angled corner of a corridor 3 m wide. */
export function cornerFlow(start, base, { seed = 1 } = {}) {
  const obstacles = [block(3, -20, 30, 0), block(-1, -20, 0, 4), block(0, 3, 30, 4)];
  const spawn = [{ count: 100, region: { x: 0.25, y: -18, width: 2.5, height: 16 }, speed: 0 }];
  return flowPast(start, { ...base, seed, obstacles, spawn, targets: [{ x: 20, y: 1.5 }] }, 5);
}
