import { once } from "node:events";
import { mkdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import Papa from "papaparse";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { test as browserTest, sceneOf, step, toasts, useBrowser } from "../browser/page.ts";
import { mean } from "../helpers.ts";
import { CLI, execute, ROOT, scratchFolder, serve } from "./processes.ts";

// The files and commands of the tutorial, as a reader would copy them.
const [tutorial] = readFileSync("docs/plugins.md", "utf8").split("## Reference");
const blocks = (kind) =>
  [...tutorial.matchAll(new RegExp(`\`\`\`${kind}\n([^]*?)\n\`\`\``, "g"))].map(([, text]) => text);
const [shell, ...pieces] = blocks("js");
const PLUGIN = shell.replace(/\/\/ The next.*/, () => pieces.join("\n"));
const [PLAY, SWEEP, BENCH] = blocks("sh").map((line) => line.replace("npx parvi ", ""));

const open = useBrowser();
let folder;
const parvi = (line) => execute(process.execPath, [CLI, ...line.split(" ")], folder);
const write = (name, text) => writeFileSync(join(folder, name), text);
const read = (name) => readFileSync(join(folder, name), "utf8");
const table = (text) => Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

beforeEach(() => {
  folder = scratchFolder();
  write("stamina.mjs", PLUGIN);
  write("birds.json", blocks("json")[0]);
});

async function play(line) {
  const server = await serve(line.split(" ").map((word) => (word.includes(".") ? join(folder, word) : word)));
  onTestFinished(server.stop);
  return server.url;
}

const DIRECT = `import { defineComponent } from "parvi"; defineComponent({ name: "direct" });`;

test("the tutorial's sweep and benchmark run its plugin", async () => {
  const { stdout, stderr } = await parvi(SWEEP);
  const [free, cheap, dear] = table(stdout).map((row) => row["bird.components.stamina.isResting"]);
  expect([stderr, free, cheap > 0.05, dear > cheap]).toEqual(["", 0, true, true]);
  expect(read("resting.svg").match(/<circle/g)).toHaveLength(3);
  const [{ count, systemMs }] = JSON.parse((await parvi(`${BENCH} --json`)).stdout).measurements;
  expect([count, systemMs.tiring > 0, systemMs.rest > 0]).toEqual([300, true, true]);
});

test.each([
  ["run", "bar()", "bar is not defined"],
  ["sweep --seeds 2", "bar()", "bar is not defined"],
  ["run", 'agent.read(Velocity, "vx")', 'unknown field "vx". Did you mean "x"?'],
])("%s names the behavior and the agent when %s throws", async (command, code, cause) => {
  write(
    "bad.mjs",
    `export default ({ defineBehavior, Velocity }) => defineBehavior({ name: "bad", steer(agent) { if (agent.id === 1) ${code} } });`,
  );
  write("bad.json", `{"species": {"a": {"behaviors": {"bad": {}}}}, "spawn": [{"count": 3}]}`);
  const { status, stderr } = await parvi(`${command} bad.json --plugin bad.mjs --steps 2`);
  expect([status, stderr.trim().split("\n").length]).toEqual([2, 1]);
  expect(stderr).toContain(`The behavior "bad" failed at agent 1: ${cause}`);
});

test("tables count states, and average components that only come later", async () => {
  write(
    "late.mjs",
    `export default ({ defineSystem }) => defineSystem({ name: "late", run: (world) => world.spawn({ x: 1, y: 1, components: { stamina: { level: 0.25 } } }) });`,
  );
  write(
    "scene.json",
    `{"species": {"a": {"states": {"young": {"until": [{"when": "always", "for": 9, "then": "old"}]}, "old": {}}}},
      "agents": [{"x": 5, "y": 5, "state": "old"}], "systems": {"late": {}}}`,
  );
  const rest = "scene.json --plugin stamina.mjs --plugin late.mjs --steps 2";
  await parvi(`run ${rest} --stats stats.csv`);
  const names = ["states.young", "states.old", "components.stamina.level"];
  expect(table(read("stats.csv")).map((row) => names.map((name) => row[name]))).toEqual([
    [0, 1, null],
    [1, 1, 0.25],
    [2, 1, 0.25],
  ]);
  const [row] = table((await parvi(`sweep ${rest} --figure a.states.old --plot old.svg`)).stdout);
  expect(names.map((name) => row[`a.${name}`])).toEqual([2, 1, 0.25]);
  expect((await parvi(`sweep ${rest} --figure states.odl`)).stderr).toContain('Did you mean "states.old"?');
});

test("a run that fails keeps all that came before", async () => {
  write("bad.mjs", PLUGIN.replace("const speed =", "const speed = world.time > 0.04 ? NaN :"));
  const failed = await parvi("run birds.json --plugin bad.mjs --steps 9 --out bad.json --stats bad.csv");
  await parvi("run birds.json --plugin stamina.mjs --steps 3 --out good.json --stats good.csv");
  expect(failed).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/step 3.*\n.*"tiring" gave agent 0/),
  });
  expect([read("bad.json"), read("bad.csv")]).toEqual([read("good.json"), read("good.csv")]);
  const levels = JSON.parse(read("good.json")).agents.map(({ components }) => components.stamina.level);
  expect(table(read("good.csv"))[3]["components.stamina.level"]).toBeCloseTo(mean(levels), 12);
});

test.each([
  ["--plugin none.mjs", "", "none.mjs: there is no such file"],
  ["--plugin mine.mjs", "\nlet = = 3;", "plugin mine.mjs, line 2: syntax error"],
  ["--plugin mine.mjs", "export default () => {\n\nthrow new Error('oh') }", "plugin mine.mjs, line 3: oh"],
  ["--plugin mine.mjs", "", /unknown \w+ "(stamina|rest|tiring)".*--plugin FILE/],
  ["--plugin mine.mjs", DIRECT, 'mine.mjs: it imports "parvi", which is not installed'],
  ["--plugin stamina.mjs --out stamina.mjs", "", "would be overwritten"],
])("run %s with %j says what is wrong", async (options, text, message) => {
  write("mine.mjs", text);
  const { status, stderr } = await parvi(`run birds.json --steps 1 ${options}`);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});

test("the library names a plugin that is not there, and finds it once it is", async () => {
  const script = `import { writeFileSync } from "node:fs";
    import { createSimulation } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/lib/index.js")))};
    const load = (plugin) => createSimulation("flock", { plugins: [plugin] }).then(() => "loaded", String);
    console.log(await load("later.mjs"), await load("."));
    writeFileSync("later.mjs", "");
    console.log(await load("later.mjs"));`;
  expect((await execute(process.execPath, ["--input-type=module", "-e", script], folder)).stdout).toBe(
    "SceneError: plugin later.mjs: there is no such file SceneError: plugin .: is a folder, not a file\nloaded\n",
  );
});

test("play serves the plugins that it was given, and nothing beside them", async () => {
  write("secret.mjs", "secret");
  const url = await play(PLAY);
  const { hostname, port } = new URL(url);
  const status = async (path, headers) =>
    (await once(get({ hostname, port, path, headers }), "response"))[0].resume().statusCode;
  expect(await (await fetch(new URL("plugins/1/0/stamina.mjs", url))).text()).toBe(PLUGIN);
  for (const path of ["secret.mjs", "birds.json", "../0/secret.mjs", "%", ""])
    expect(await status(`/plugins/1/0/${path}`)).toBe(404);
  for (const path of ["/plugins.json", "/plugins/1/0/stamina.mjs"])
    expect(await status(path, { host: "elsewhere.test" })).toBe(403);
});

browserTest("the page takes up a changed plugin, and loses nothing to a bad one", async () => {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/parvi"), "junction");
  write("direct.mjs", DIRECT);
  const address = `${await play(`${PLAY} --plugin direct.mjs`)}&paused=1`;
  const page = await open(address, { viewport: { width: 800, height: 500 } });
  await page.evaluate(() => {
    window.parvi.defineSystem({ name: "typed", query: [window.parvi.Position], run() {} });
    window.parvi.simulation.set("systems.typed", {});
    window.parvi.simulation.update("agents", [0], { components: { direct: true } });
  });
  await step(page, 5);
  const level = async () => (await sceneOf(page)).agents[0].components.stamina.level;
  async function save(text, message) {
    const before = await sceneOf(page);
    write("draft", text);
    renameSync(join(folder, "draft"), join(folder, "stamina.mjs"));
    await expect.poll(() => toasts(page)).toMatch(message);
    expect(await sceneOf(page)).toEqual(before);
    const was = await level();
    await step(page, 1);
    return (await level()) - was;
  }
  expect(await save("export default (", /stamina\.mjs: syntax error/)).toBeLessThan(0);
  expect(await save(PLUGIN.replace('"rest"', '"nap"'), /unknown behavior "rest"/)).toBeLessThan(0);
  const changed = PLUGIN.replace("(-cost * speed) / 1000", "-6").replace(
    "fields: {",
    'fields: { age: { default: 7, slider: [0, 9], help: "New." },',
  );
  write("stamina.mjs", changed);
  await expect.poll(() => toasts(page)).toContain("Reloaded stamina.mjs");
  expect(await save(`${changed}; throw new Error("late")`, /stamina\.mjs, line \d+: late/)).toBeCloseTo(-0.1);
  expect(await save(changed.replace("-6", "-12"), /Reloaded/)).toBeCloseTo(-0.2);
  const { species } = await page.evaluate(() => window.parvi.simulation.stats());
  expect([species.bird.components.stamina.age, page.url()]).toEqual([7, address]);
  expect(await page.evaluate(() => window.parvi.internals.statsLog.asCsv())).toContain(
    "distanceEstimated,components.stamina.age",
  );
});

test("a sweep keeps the runs that did not fail, and an earlier file if all did", async () => {
  const steer = '(agent) => { if (agent.mass === 2) throw new Error("too heavy"); }';
  write("bad.mjs", `export default (parvi) => parvi.defineBehavior({ name: "bad", steer: ${steer} });`);
  write("bad.json", JSON.stringify({ species: { a: { behaviors: { bad: {} } } }, spawn: [{ count: 1 }] }));
  const line = "sweep bad.json --plugin bad.mjs --steps 2 --threads 1 --out rest.csv --vary species.a.mass=";
  const stderr = expect.stringMatching(/^parvi: run 2: .*too heavy\nThe output lacks 1 of the 3 runs/);
  expect(await parvi(`${line}1,2,3`)).toMatchObject({ status: 2, stderr });
  expect((await parvi(`${line}2`)).status).toBe(2);
  expect(table(read("rest.csv")).map(({ run }) => run)).toEqual([1, 3]);
});

test("a sweep names the runs whose thread died, and keeps the rest", async () => {
  const steer = "(agent) => { if (agent.mass === 2) process.exit(3); }";
  write("dies.mjs", `export default (parvi) => parvi.defineBehavior({ name: "dies", steer: ${steer} });`);
  write("dies.json", JSON.stringify({ species: { a: { behaviors: { dies: {} } } }, spawn: [{ count: 1 }] }));
  const { status, stderr } = await parvi(
    "sweep dies.json --plugin dies.mjs --vary species.a.mass=1,2,2,3,4 --steps 2 --threads 2 --out rest.csv",
  );
  expect([status, stderr.match(/run \d was lost: its thread exited with code 3/g).length]).toEqual([1, 2]);
  expect(table(read("rest.csv")).map(({ run }) => Number(run))).toEqual([1, 4, 5]);
});
