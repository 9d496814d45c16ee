// `npm run pedestrians`: the person of `evacuation` beside measured crowds. `-- FILE.svg` also draws speed against density.
import { writeFileSync } from "node:fs";
import { drawChart } from "../dist/lib/experiments/chart.js";
import { createSimulation } from "../dist/lib/index.js";
import { presetScene } from "../dist/lib/scenes/presets.js";
import { cornerFlow, corridorSpeed, counterflow, doorFlow, gateFlow, MEASURED } from "./pedestrian-scenes.js";

const SEEDS = [1, 2, 3, 4, 5];
const evacuation = presetScene("evacuation");
const start = (scene) => createSimulation(scene, { threads: 1 });

/** Prints the mean over the seeds, with the least and the most, and returns it. */
async function report(label, measure) {
  const values = [];
  for (const seed of SEEDS) values.push(await measure({ seed }));
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const [middle, least, most] = [mean, Math.min(...values), Math.max(...values)].map((value) =>
    value.toFixed(2),
  );
  console.log(`${label.padEnd(58)} ${middle} (${least} to ${most})`);
  return mean;
}

const modelled = [];
for (const [density, speed] of MEASURED.corridor) {
  const label = `corridor at ${density} a m², measured ${speed} m/s`;
  modelled.push([
    density,
    await report(label, (options) => corridorSpeed(start, evacuation, density, options)),
  ]);
}
await report(`door, measured ${MEASURED.door} a second`, (options) => doorFlow(start, evacuation, options));
await report(`gate, measured ${MEASURED.gate} a second`, (options) => gateFlow(start, evacuation, options));
await report("round a corner, a second", (options) => cornerFlow(start, evacuation, options));
for (const inflow of [0.9, 1.2, 1.4])
  await report(
    `two-way flow, with ${inflow} a second and metre coming in`,
    async (options) => (await counterflow(start, evacuation, inflow, options)).flow,
  );

const [chart] = process.argv.slice(2);
const series = [
  { label: "Measured at Jülich", points: MEASURED.corridor },
  { label: "Parvi", points: modelled },
];
if (chart)
  writeFileSync(chart, drawChart({ series, xLabel: "people a square metre", yLabel: "metres a second" }));
