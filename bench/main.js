// `npm run bench`: Parvi beside its peers and against its own floors, as ratios within one run.
// `npm run bench -- --chart FILE.svg` also draws step time against count, and `-- real crowd` runs only those parts.
// `-- earlier --against COMMIT` compares this build with any other.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { drawChart } from "../dist/lib/experiments/chart.js";
import { random } from "../dist/lib/math/random.js";
import { benchmarkScene } from "../dist/lib/scenes/benchmark-scene.js";
import { SETTLING_STEPS } from "../dist/lib/simulation/reports/benchmark.js";
import { bundle } from "./bundle.js";
import { crowd } from "./crowd.js";
import { earlier, RELEASE } from "./earlier.js";
import { level } from "./level.js";
import { race, raceEngines, startBenchmark, startPeer, stepperOf } from "./measure.js";
import { realScenes } from "./real.js";
import { routes } from "./routes.js";

const YUKA_CELL_SIZES = [70, 100, 140, 200];
const { values: options, positionals: chosen } = parseArgs({
  options: { chart: { type: "string" }, against: { type: "string", default: RELEASE } },
  allowPositionals: true,
});
const curves = { "Parvi, one thread": [], "Parvi, two threads": [], Yuka: [], boids: [] };
const floors = [];

const report = (label, milliseconds) =>
  console.log(`  ${label.padEnd(52)}${milliseconds.toFixed(2).padStart(9)} ms`);
const atLeast = (label, value, floor) =>
  floors.push({ label, value, bound: `at least ${floor}`, isMet: value >= floor });
const atMost = (label, value, floor) =>
  floors.push({ label, value, bound: `at most ${floor}`, isMet: value <= floor });

/** Races some contenders with Yuka at each cell size and `boids`, which start from Parvi's own agents. */
async function raceWithPeers(count, contenders, rounds) {
  const scene = benchmarkScene(count);
  const source = await startBenchmark(count);
  const { agents } = source.snapshot();
  await source.dispose();
  const peers = { boids: await startPeer("boids", scene, agents) };
  for (const size of YUKA_CELL_SIZES) peers[size] = await startPeer("yuka", scene, agents, size);
  const steps = Object.fromEntries(Object.entries(peers).map(([name, { step }]) => [name, step]));
  const times = await race({ ...contenders, ...steps }, rounds);
  for (const { stop } of Object.values(peers)) stop();
  return times;
}

const bestCellSize = (times) =>
  YUKA_CELL_SIZES.reduce((best, size) => (times[size] < times[best] ? size : best));

async function besidePeers(count, isDrawn = true) {
  console.log(`${count.toLocaleString("en-US")} agents, one thread`);
  const [whole, simd, scalar] = [
    await startBenchmark(count),
    await startBenchmark(count),
    await startBenchmark(count, { kernel: "scalar" }),
  ];
  const contenders = {
    parvi: stepperOf(whole),
    simd: stepperOf(simd, "neighbors"),
    scalar: stepperOf(scalar, "neighbors"),
  };
  const times = await raceWithPeers(count, contenders, 4);
  const cellSize = bestCellSize(times);
  times.yuka = times[cellSize];
  report("Parvi, whole step", times.parvi);
  report(`Yuka, whole step, best cell size (${cellSize})`, times.yuka);
  report("boids, whole step", times.boids);
  report("neighbor query, SIMD", times.simd);
  report("neighbor query, scalar", times.scalar);
  if (isDrawn)
    for (const [name, time] of [
      ["Parvi, one thread", times.parvi],
      ["Yuka", times.yuka],
      ["boids", times.boids],
    ])
      curves[name].push([count, time]);
  return times;
}

async function twoThreads() {
  console.log("100,000 agents");
  const engines = { one: await startBenchmark(100_000), two: await startBenchmark(100_000, { threads: 2 }) };
  // Yuka's garbage is collected on the other core, so it runs after the threads and not between them.
  const { one, two } = await raceEngines(engines, 30);
  const yukaTimes = await raceWithPeers(3000, {});
  const peer = yukaTimes[bestCellSize(yukaTimes)];
  report("one thread", one);
  report("two threads", two);
  report("Yuka with 3,000", peer);
  atLeast("100,000: two threads, times one thread's speed", one / two, 1.5);
  atMost("100,000 on two threads, over Yuka with 3,000", two / peer, 1);
}

async function aMillion() {
  console.log("1,000,000 agents beside 100,000");
  for (const [threadCount, name] of [
    [1, "one thread"],
    [2, "two threads"],
  ]) {
    const options = { threads: threadCount };
    const { small, large } = await raceEngines({
      small: await startBenchmark(1e5, options),
      large: await startBenchmark(1e6, options),
    });
    report(`100,000, ${name}`, small);
    report(`1,000,000, ${name}`, large);
    curves[`Parvi, ${name}`].push([1e5, small], [1e6, large]);
    atMost(`time an agent, 1,000,000 over 100,000, ${name}`, large / 10 / small, 1.8);
  }
}

async function settled() {
  console.log(`Uniform, and settled after ${SETTLING_STEPS} steps`);
  for (const [count, threads] of [
    [10_000, 1],
    [100_000, 2],
  ]) {
    const engines = {
      uniform: await startBenchmark(count, { threads }),
      settled: await startBenchmark(count, { threads }),
    };
    await engines.settled.step(SETTLING_STEPS);
    for (const [name, time] of Object.entries(await raceEngines(engines)))
      report(
        `${count.toLocaleString("en-US")}, ${threads === 1 ? "one thread" : "two threads"}, ${name}`,
        time,
      );
  }
}

/** Adds 5,000 circles at uniformly random places, and has the agents avoid them. */
function avoiding(radius) {
  return (scene) => {
    const place = (index, axis) => scene.world.width * random(1, index, axis, 0);
    scene.species.boid.behaviors.avoidObstacles = {};
    scene.obstacles = Array.from({ length: 5000 }, (_, index) => ({
      x: place(index, 0),
      y: place(index, 1),
      radius,
    }));
  };
}

async function hardCases() {
  console.log("Hard cases, one thread");
  const seeking = (ownTarget) => (scene) => {
    scene.species.boid.behaviors.seek = {};
    if (ownTarget) scene.spawn[0].ownTarget = true;
    else scene.targets = [{ x: 0, y: 0 }];
  };
  const times = await raceEngines(
    {
      plain: await startBenchmark(50_000),
      farSighted: await startBenchmark(50_000, {}, (scene) => {
        scene.agents = [{ x: 2000, y: 2000, vx: 100, perception: { radius: 3000 } }];
      }),
      obstacles: await startBenchmark(50_000, {}, avoiding(10)),
      thicket: await startBenchmark(50_000, {}, avoiding(20)),
      shared: await startBenchmark(10_000, {}, seeking(false)),
      own: await startBenchmark(10_000, {}, seeking(true)),
    },
    16,
  );
  report("50,000", times.plain);
  report("50,000 and one with sight 3,000", times.farSighted);
  report("50,000 avoiding 5,000 obstacles of radius 10", times.obstacles);
  report("50,000 avoiding 5,000 obstacles of radius 20", times.thicket);
  report("10,000 seeking one target", times.shared);
  report("10,000 seeking a target each", times.own);
  atMost("one agent with sight 3,000, over none", times.farSighted / times.plain, 1.33);
  atMost("5,000 obstacles of radius 10, over none", times.obstacles / times.plain, 3);
  atMost("a target each, over one shared", times.own / times.shared, 1.2);
}

function memory() {
  const script = fileURLToPath(new URL("memory.js", import.meta.url));
  const { bytesForEachAgent, bytesWithBitecs, garbageForEachAgent } = JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", script]),
  );
  atMost("resident bytes an agent, at 1,000,000", bytesForEachAgent, 800);
  atMost("the same once bitECS lists its components", bytesWithBitecs, 900);
  // The smallest object takes 16 bytes, so this allows a little for each chunk and nothing for each agent.
  atMost("bytes of garbage a step, over 100,000 agents", garbageForEachAgent, 4);
}

async function peers() {
  for (const count of [1000, 3000]) await besidePeers(count);
  const runs = [
    await besidePeers(10_000),
    await besidePeers(10_000, false),
    await besidePeers(10_000, false),
  ];
  const least = (ratio) => Math.min(...runs.map(ratio));
  atLeast(
    "10,000 on one thread, times Yuka's, least of 3",
    least(({ yuka, parvi }) => yuka / parvi),
    35,
  );
  atLeast(
    "SIMD query, times the scalar one's speed",
    least(({ scalar, simd }) => scalar / simd),
    3,
  );
}

const PARTS = {
  peers,
  earlier,
  threads: twoThreads,
  settled,
  hard: hardCases,
  real: realScenes,
  crowd,
  routes,
  level,
  million: aMillion,
  memory,
  bundle,
};
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown)
  throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(", ")}.`);

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}. Medians.\n`);
// Have the JavaScript engine compile everything before anything is timed.
for (const kernel of ["simd", "scalar"]) await (await startBenchmark(2000, { kernel })).step(200);
for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS))
  await PARTS[name]({ report, atLeast, atMost, against: options.against });

console.log("\nFloors");
for (const { label, value, bound, isMet } of floors)
  console.log(
    `  ${label.padEnd(52)}${value.toFixed(2).padStart(9)}  ${bound.padEnd(14)}${isMet ? "met" : "MISSED"}`,
  );
if (options.chart) {
  const series = Object.entries(curves).map(([label, points]) => ({ label, points }));
  writeFileSync(
    options.chart,
    drawChart({ series, xLabel: "agents", yLabel: "milliseconds a step", logarithmic: true }),
  );
}
