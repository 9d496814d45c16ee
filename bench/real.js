// The scenes that people run, as multiples of the plain one.
import "../dist/lib/index.js";
import { createEngine } from "../dist/lib/simulation/create.js";
import { raceEngines } from "./measure.js";
import { SCENES } from "./scenes.js";

export async function realScenes({ report, atLeast, atMost }) {
  console.log("Real scenes with 50,000 agents, one thread");
  const engines = {};
  for (const [name, scene] of Object.entries(SCENES))
    engines[name] = await createEngine(scene(), { threads: 1 });
  const times = await raceEngines(engines, 24);
  for (const [name, time] of Object.entries(times)) report(name, time);
  for (const [name, floor] of Object.entries({ seek: 1.2, hunt: 2.3, path: 3, own: 3.5 }))
    atMost(`${name}, over plain`, times[name] / times.plain, floor);
  atMost("a path of 2,000 points, over one of 200", times.longPath / times.path, 2);

  const { one, two } = await raceEngines({
    one: await createEngine(SCENES.own(), { threads: 1 }),
    two: await createEngine(SCENES.own(), { threads: 2 }),
  });
  report("own, one thread", one);
  report("own, two threads", two);
  atLeast("own: two threads, times one thread's speed", one / two, 1.5);
}
