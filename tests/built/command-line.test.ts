import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import Papa from "papaparse";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { presetNames, presetScene } from "../../src/scenes/presets.ts";
import { fixture, mean, run, start } from "../helpers.ts";
import { CLI, execute, scratchFolder, serve } from "./processes.ts";

let folder;
beforeEach(() => {
  folder = scratchFolder();
});

const parvi = (line) => execute(process.execPath, [CLI, ...line.split(" ")], folder);
const write = (name, text) => writeFileSync(join(folder, name), text);
const read = (name) => readFileSync(join(folder, name), "utf8");
const table = (text) => Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

test("presets lists them all", async () => {
  expect(
    (await parvi("presets")).stdout
      .trim()
      .split("\n")
      .map((line) => line.split(" ")[0]),
  ).toEqual(presetNames);
});

test.each([
  "run --steps 2",
  "sweep --steps 2 --seeds 2 --vary species.a.behaviors.separation.radius=20,80,90",
])("%s prints a warning once, on one line of standard error, and succeeds", async (line) => {
  write("scene.json", fixture("faults/sep-beyond-sight.json"));
  const { status, stdout, stderr } = await parvi(`${line} scene.json`);
  expect(status).toBe(0);
  expect(stderr).toMatch(/^warning: a: separation\.radius .* perception\.radius.*\n$/);
  expect(stdout).not.toContain("warning");
});

describe("run", () => {
  test("prints and saves what the library computes, with its changes applied", async () => {
    write("rocks.txt", "100;200;30\n");
    const { status, stdout, stderr } = await parvi(
      "run aviary --steps 40 --seed 5 --set spawn.0.count=7 --set world.border=wrap --obstacles rocks.txt --kernel scalar --threads 2 --out end.json",
    );
    const scene = { ...presetScene("aviary"), seed: 5, obstacles: [{ x: 100, y: 200, radius: 30 }] };
    scene.spawn[0].count = 7;
    scene.world.border = "wrap";
    const simulation = await start(scene);
    await simulation.step(40);
    expect([status, stderr]).toEqual([0, ""]);
    expect(JSON.parse(stdout)).toEqual(simulation.stats());
    expect(JSON.parse(read("end.json"))).toEqual(simulation.snapshot());
    expect((await parvi("run end.json --steps 0")).stdout).toBe(stdout);
  });

  test("writes statistics and trajectories every K steps", async () => {
    await parvi("run stormi --steps 25 --every 10 --stats stats.csv --trajectory paths.csv");
    const { agents } = await run("stormi", 20);
    const paths = table(read("paths.csv"));
    expect(read("paths.csv")).toMatch(/^step,id,species,x,y,vx,vy\n/);
    expect(paths).toHaveLength(3 * 302);
    expect(paths.slice(-302)).toEqual(agents.map(({ heading: _, ...agent }) => ({ step: 20, ...agent })));
    expect(table(read("stats.csv")).map(({ step, species, count }) => `${step} ${species} ${count}`)).toEqual(
      [0, 10, 20].flatMap((step) => [`${step} boid 300`, `${step} predator 2`]),
    );
  });

  test("streams a trajectory larger than its heap", async () => {
    const { status } = await execute(
      process.execPath,
      ["--max-old-space-size=40", CLI, ..."run flock --steps 300 --trajectory big.csv".split(" ")],
      folder,
    );
    expect(status).toBe(0);
    expect(read("big.csv").length).toBeGreaterThan(70e6);
  });

  test.each([
    ["run bad.json --steps 1", /bad\.json, line 2: species\.boid\.mass: must be more than 0/],
    ["run missing.json --steps 1", /missing\.json: there is no such file/],
    ["run huge.json --steps 1", /huge\.json: is over the limit of 400 MB/],
    ["run . --steps 1", /is a folder/],
    ["run flok --steps 1", /Did you mean "flock"/],
    ["run flock --steps -1", /--steps.*whole number/],
    ["run flock", /--steps/],
    ["rnu flock", /unknown command or preset "rnu"\. Did you mean "run"/],
    [
      "run flock --steps 1 --set species.boid.maxSped=9",
      /--set species\.boid\.maxSped: .*Did you mean "maxSpeed"/,
    ],
    ["run flock --steps 1 --set spawn.3.count=9", /spawn: has no item "3"/],
    ["run flock --steps 1 --obstacles bad.json", /bad\.json, line \d/],
    ["run flock --steps 1 --kernel gpu", /simd, scalar/],
    ["run flock --steps 1 --stats nowhere/stats.csv", /nowhere\/stats\.csv: there is no such file or folder/],
    ["run flock --steps 1 --stats kept.txt", /is named for two outputs/],
    ["run bad.json --steps 1 --stats bad.json", /bad\.json: is an input/],
    ["sweep flock --steps 1 --vary species.boid.mass=1,0", /--vary species\.boid\.mass: .*more than 0/],
    ["sweep flock --steps 1 --vary world.width=9:1:1", /is not from:to:step/],
    ["sweep flock --steps 1 --shard 0/2", /I from 1 to N/],
  ])("%s exits 2, says why, and touches no file", async (line, message) => {
    write("bad.json", '{"species":\n{"boid": {"mass": -1}}}');
    write("kept.txt", "precious");
    write("huge.json", "");
    truncateSync(join(folder, "huge.json"), line.includes("huge") ? 401e6 : 0);
    const { status, stdout, stderr } = await parvi(`${line} --out kept.txt`);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect([read("kept.txt"), readdirSync(folder).length]).toEqual(["precious", 3]);
  });

  test.skipIf(process.platform === "win32")(
    "a trajectory can go to standard output, redirected or piped",
    async () => {
      const shell = (rest) =>
        execute(
          "sh",
          ["-c", `"${process.execPath}" "${CLI}" run flock --steps 3 --trajectory /dev/stdout ${rest}`],
          folder,
        );
      await shell("> all.txt");
      expect(read("all.txt")).toMatch(/^step,id,species.*\n0,0,boid,[^{]*\n\{"step":3.*\n$/);
      expect(await shell("| head -n 1")).toMatchObject({ stdout: "step,id,species,x,y,vx,vy\n", stderr: "" });
    },
  );

  test("an interrupted run leaves the old output as it was", async () => {
    write("paths.csv", "precious");
    const child = spawn(
      process.execPath,
      [CLI, ..."run aviary --steps 1e9 --every 100 --trajectory paths.csv".split(" ")],
      { cwd: folder },
    );
    onTestFinished(() => child.kill("SIGKILL"));
    await vi.waitFor(() => expect(readdirSync(folder)).toHaveLength(2), 20_000);
    child.kill("SIGINT");
    await once(child, "exit");
    expect([readdirSync(folder), read("paths.csv")]).toEqual([["paths.csv"], "precious"]);
  });
});

describe("--until", () => {
  // It crosses x = 10 in the fourth step at a speed of 3, and in the tenth at 1.
  const exit = {
    exit: true,
    points: [
      [10, -5],
      [90, -5],
      [90, 5],
      [10, 5],
    ],
  };
  const scene = {
    world: { dt: 1, border: "open" },
    species: { a: {} },
    agents: [{ x: 0.5, y: 0, vx: 3 }],
    zones: [exit],
  };
  beforeEach(() => write("walk.json", JSON.stringify(scene)));

  test("ends a run at that very step, and its files with it", async () => {
    const { stdout } = await parvi("run walk.json --until a.count<=0 --steps 50 --every 3 --stats s.csv");
    expect([JSON.parse(stdout).step, table(read("s.csv")).map(({ step }) => step)]).toEqual([4, [0, 3, 4]]);
    expect((await parvi("run walk.json --until count<=0 --steps 3")).stderr).toContain(
      "was not met within 3 steps",
    );
    expect((await parvi("run walk.json --until cuont<=0 --steps 3")).stderr).toMatch(
      /--until: unknown figure "cuont"/,
    );
  });

  test("gives a sweep the column time, which is empty where the limit came first", async () => {
    const { stdout } = await parvi(
      "sweep walk.json --vary agents.0.vx=0.5,1,3 --until a.count<1 --steps 12 --plot t.svg",
    );
    expect(table(stdout).map(({ time }) => time)).toEqual([null, 10, 4]);
    expect(read("t.svg").match(/<circle/g)).toHaveLength(2);
  });
});

describe("sweep", () => {
  const SWEEP =
    "sweep aviary --vary species.bird.mass=0.1:0.3:0.1 --vary world.border=wrap,open --seeds 2 --steps 40 --warmup 20";

  test("writes a row for each combination and seed, averaged after the warm-up, and draws them", async () => {
    const rows = table((await parvi(`${SWEEP} --plot plot.svg`)).stdout);
    const combinations = [0.1, 0.2, 0.3].flatMap((mass) =>
      ["wrap", "open"].flatMap((border) => [1, 2].map((seed) => [mass, border, seed])),
    );
    expect(rows.map((row) => [row["species.bird.mass"], row["world.border"], row.seed])).toEqual(
      combinations,
    );

    const scene = { ...presetScene("aviary"), seed: 2 };
    scene.species.bird.mass = 0.3;
    scene.world.border = "open";
    const simulation = await start(scene);
    const samples = [];
    for (const steps of [30, 10]) {
      await simulation.step(steps);
      samples.push(simulation.stats().species.bird.polarization);
    }
    expect(rows.at(-1)["bird.polarization"]).toBeCloseTo(mean(samples), 12);
    expect([read("plot.svg").match(/<circle/g).length, read("plot.svg").match(/<polyline/g).length]).toEqual([
      12, 2,
    ]);
  });

  test("the shards' rows together are the whole run's", async () => {
    const rowsOf = async (flags) => (await parvi(`${SWEEP} ${flags}`)).stdout.trim().split("\n").slice(1);
    const shards = [];
    for (const index of [1, 2, 3, 4, 5]) shards.push(...(await rowsOf(`--shard ${index}/5 --threads 1`)));
    expect(shards.sort((first, second) => Number.parseInt(first, 10) - Number.parseInt(second, 10))).toEqual(
      await rowsOf("--threads 2"),
    );
  });
});

test("bench reports each system's time at each count, as JSON or a table", async () => {
  const { measurements } = JSON.parse((await parvi("bench --counts 100,400 --settled --json")).stdout);
  expect(measurements).toMatchObject(
    [100, 400].map((count) => ({
      count,
      kernel: "simd",
      settledMs: expect.any(Number),
      systemMs: { neighbors: expect.any(Number) },
    })),
  );
  expect((await parvi("bench --counts 100")).stdout).toMatch(
    /^agents +threads +step +grid +neighbors.*\n +100 +1 /,
  );
});

describe("play", () => {
  test("serves the page and its one scene, isolated and on loopback, and nothing else", async () => {
    write("mine.json", '{"species": {"boid": {}}} // mine');
    write("secret.txt", "secret");
    const { url, stop } = await serve(["play", join(folder, "mine.json")]);
    onTestFinished(stop);
    const { hostname, port } = new URL(url);
    const request = async (path, headers) =>
      (await once(get({ hostname, port, path, headers }), "response"))[0].resume();
    expect(hostname).toBe("127.0.0.1");
    expect((await request("/")).headers).toMatchObject({
      "cross-origin-opener-policy": "same-origin",
      "cross-origin-embedder-policy": "require-corp",
    });
    expect(await (await fetch(new URL("scene.json", url))).json()).toEqual({ species: { boid: {} } });
    for (const path of ["/secret.txt", "/package.json", "/../lib/index.js", "/%2e%2e/lib/index.js", "/%"])
      expect((await request(path)).statusCode).toBe(404);
    expect((await request("/scene.json", { host: "elsewhere.test" })).statusCode).toBe(403);
    expect(await parvi(`play --no-open --port ${port}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is in use"),
    });
  });

  test("a bad scene is refused before anything is served", async () => {
    write("bad.json", '{"species": {"boid": {}}, "agents": [{"x": 0, "y": 0, "target": 1}]}');
    expect(await parvi("bad.json --no-open")).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("bad.json, line 1: agents.0.target"),
    });
  });
});

test("a run that ends while its workers are starting prints its result", async () => {
  const scene = { species: { boid: {} }, spawn: [{ count: 5990 }], emitters: [{ x: 9, y: 9, rate: 600 }] };
  writeFileSync(join(folder, "scene.json"), JSON.stringify(scene));
  const { status, stdout } = await execute(
    process.execPath,
    [CLI, "run", "scene.json", "--steps", "5"],
    folder,
  );
  expect([status, JSON.parse(stdout).count]).toEqual([0, 6040]);
});

test("--level takes the place of the obstacles, finds its tileset, and is never written over", async () => {
  write(
    "cave.tmx",
    `<map orientation="orthogonal" width="2" height="1" tilewidth="300" tileheight="300"><tileset firstgid="1" source="art/stone.tsx"/>
    <layer name="Rock" width="2" height="1"><data encoding="csv">1,0</data></layer></map>`,
  );
  const line = "run flock --steps 2 --level cave.tmx --solid Rock";
  expect(await parvi(line)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('tileset "art/stone.tsx"'),
  });
  write("stone.tsx", '<tileset tilewidth="300" tileheight="300" tilecount="1"/>');
  expect((await parvi(`${line} --out stone.tsx`)).status).toBe(2);
  await parvi(`${line} --out end.json`);
  const { world, agents } = JSON.parse(read("end.json"));
  expect(world).toMatchObject({ width: 600, height: 300, border: "bounce" });
  expect(Math.min(...agents.map(({ x }) => x))).toBeGreaterThan(300);
});

test("--level drops a spawn's region that lies beyond it, and a start that was saved for the old world", async () => {
  const spawn = [{ count: 20, region: { x: 0, y: 0, width: 90, height: 90 } }];
  const start = { agents: [{ x: 80, y: 80 }] };
  write("scene.json", JSON.stringify({ species: { ant: { radius: 0.1 } }, spawn, start }));
  write("room.wkt", "POLYGON ((0 0, 8 0, 8 5, 0 5, 0 0))");
  await parvi("export scene.json --level room.wkt --out room.html");
  const scene = JSON.parse(/id="parvi-scene">(.*)<\/script>/.exec(read("room.html"))[1]);
  const { agents } = await run(scene, 0);
  expect(agents.filter(({ x, y }) => x < 8 && y < 5)).toHaveLength(20);
});
