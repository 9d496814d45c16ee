// A researcher's commands, on a corridor that lies off the origin of its plan.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { beforeEach, expect, test } from "vitest";
import { CLI, execute, scratchFolder } from "./processes.ts";

let folder;
const parvi = (line) => execute(process.execPath, [CLI, ...line.split(" ")], folder);
const read = (name) => readFileSync(join(folder, name), "utf8");
const table = (text) => Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

const wkt = (left, bottom, right, top) =>
  `POLYGON ((${left} ${bottom}, ${right} ${bottom}, ${right} ${top}, ${left} ${top}, ${left} ${bottom}))`;
/** Two walk up at 1 m/s, the second from 2 s later. */
const WALKS = [0, 1].flatMap((id) =>
  Array.from({ length: 61 }, (_, step) => `${id} ${100 + 20 * id + step} -2 ${10.55 + step / 10} 1.8`),
);
const FILES = {
  "plan.wkt": wkt(-3, 10, -1, 19),
  "middle.wkt": wkt(-3, 12, -1, 14),
  "exit.wkt": wkt(-3, 16.6, -1, 19),
  "walk.txt": `# framerate: 10 fps\n# id frame x/m y/m z/m\n${WALKS.join("\n")}\n`,
  "model.json": JSON.stringify({
    world: { dt: 0.05 },
    species: {
      person: { radius: 0.2, maxSpeed: 1, maxForce: 20, behaviors: { navigate: { removeWithin: 4 } } },
    },
    spawn: [{ count: 30 }],
  }),
};
const MODEL = "model.json --level plan.wkt --start-from walk.txt --exit exit.wkt --zone mid=middle.wkt";

beforeEach(() => {
  folder = scratchFolder();
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
});

test("a model that walks as the recording does has its figures, and writes its tracks in the plan's coordinates", async () => {
  const results = await Promise.all([
    parvi("measure walk.txt --zone mid=middle.wkt --stats -"),
    parvi(
      `run ${MODEL} --steps 120 --every 2 --stats model.csv --trajectory model.txt --trajectory-format pedpy`,
    ),
  ]);
  expect(results.map(({ status }) => status)).toEqual([0, 0]);
  expect(results[0].stdout.split("\n")[0]).toMatch(
    /,caught,distanceEstimated,zones\.mid\.count,.*entered,nearestMean$/,
  );
  const [recorded, modelled] = [results[0].stdout, read("model.csv")].map(table);
  expect(recorded[30]).toMatchObject({
    step: 130,
    time: 13,
    nearestMean: expect.closeTo(2, 9),
    "zones.mid.density": 0.25,
    "zones.mid.speedMean": expect.closeTo(1, 9),
  });
  const counts = (rows) =>
    rows.slice(0, 61).map((row) => [row.count, row["zones.mid.count"], row["zones.mid.entered"]]);
  expect(counts(modelled)).toEqual(counts(recorded));

  const [rate, names, ...rows] = read("model.txt").trim().split("\n");
  expect([rate, names]).toEqual(["# framerate: 10 fps", "# id frame x/m y/m z/m"]);
  expect(rows).toHaveLength(61 + 41);
  for (const [id, frame, ...place] of rows.map((row) => row.split("\t").map(Number)))
    expect(place).toEqual([expect.closeTo(-2, 3), expect.closeTo(10.55 + frame / 10 - 2 * id, 2), 0]);
});

test.each(["curve", "mean"])("a sweep finds the recorded speed by its %s", async (match) => {
  const { stdout, stderr } = await parvi(
    `sweep ${MODEL} --against walk.txt --match ${match} --figure zones.mid.speedMean --vary species.person.maxSpeed=0.7,1,1.2 --warmup 20 --threads ${match === "curve" ? 2 : 1}`,
  );
  expect(table(stdout).map(({ distance }) => distance)).toEqual(
    [0.3, 0, 0.2].map((each) => expect.closeTo(each, 2)),
  );
  expect(stderr).toMatch(/best: species.person.maxSpeed=1, .*\(run 2\)/);
});

test("--start-from starts a saved run afresh, and --until waits for those still to come", async () => {
  // The second comes 10 s after the first, who has left by then.
  writeFileSync(
    join(folder, "late.txt"),
    "# framerate: 1\n# id frame x/m y/m\n0 0 -2 15\n0 1 -2 16\n1 10 -2 15\n1 11 -2 16\n",
  );
  await parvi(`run ${MODEL} --steps 150 --out saved.json`);
  const line = "saved.json --start-from late.txt --until count<=0 --steps 400";
  const [ran, swept] = await Promise.all([
    parvi(`run ${line} --trajectory late.csv`),
    parvi(`sweep ${line}`),
  ]);
  const { step, species } = JSON.parse(ran.stdout);
  expect([step / 20, species.person.zones.exit.entered]).toEqual([expect.closeTo(11.6, 0), 2]);
  expect(table(read("late.csv"))[0]).toMatchObject({ step: 0, id: 0 });
  expect(table(swept.stdout)).toMatchObject([{ time: step / 20, "person.zones.exit.entered": 2 }]);
});

test("a sweep compares means over the same span, and says when a comparison means little", async () => {
  const line = `sweep ${MODEL} --against walk.txt --match mean`;
  const [early, unvisited, elsewhere] = await Promise.all([
    // Until 2 s there is one walker in both, though the whole recording has 1.5 on average.
    parvi(`${line} --figure count --steps 30`),
    parvi(`${line} --figure zones.exit.entered --steps 400`),
    parvi("run model.json --level exit.wkt --start-from walk.txt --steps 0"),
  ]);
  expect([table(early.stdout)[0].distance, early.stderr.includes("warning")]).toEqual([0, false]);
  expect(unvisited.stderr).toMatch(/zones.exit.entered is always 0 in walk.txt.*\n.*lasts only 8 s/);
  expect(elsewhere.stderr).toMatch(/outside the world. Check --unit, and that the level is/);
});

test.each([
  ["measure walk.txt --stats walk.txt", /walk.txt: is an input/],
  ["measure walk.txt --zone a=POINT(1 --stats plan.wkt", /--zone a: is cut short/],
  ["sweep flock --against walk.txt --steps 900 --warmup 800 --out plan.wkt", /ends after 8 s.*--match mean/],
])("%s says why not, and touches no file", async (line, message) => {
  expect(await parvi(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(Object.keys(FILES).map(read)).toEqual(Object.values(FILES));
});
