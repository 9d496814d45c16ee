import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import Ajv from "ajv";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fromSource } from "../src/ecs/errors.ts";
import { SceneError } from "../src/index.ts";
import { checkScene } from "../src/scenes/check-scene.ts";
import { readObstacleList } from "../src/scenes/obstacle-list/index.ts";
import { withValue } from "../src/scenes/paths.ts";
import { presetNames, presetScene } from "../src/scenes/presets.ts";
import { readSceneFile, writeSceneFile } from "../src/scenes/scene-file.ts";
import { readLink, writeLink } from "../src/scenes/share-link.ts";
import { statsRows } from "../src/simulation/reports/csv.ts";
import { damaged, ENCODINGS, fixture, isFinite4, run, solo, start } from "./helpers.ts";

const read = (bytes) => readSceneFile(Buffer.from(bytes), "my.json");
const save = (scene) => [...writeSceneFile(scene)].join("");
const check = (text) => {
  const { value, locate } = read(text);
  return fromSource(locate, () => checkScene(value));
};

// These files stand for what users have stored. They must never be edited, and must always open whole.
describe("version 1", () => {
  const saved = JSON.parse(fixture("version-1/saved-scene.json"));

  test("a saved scene opens whole", async () => {
    expect(await run(read(fixture("version-1/saved-scene.json")).value, 0)).toMatchObject(saved);
  });

  test("a behavior that a scene leaves untuned has the defaults that it had", () => {
    const tuned = Object.entries(saved.species.boid.behaviors).filter(([, { enabled }]) => !enabled);
    const untuned = Object.fromEntries(tuned.map(([name]) => [name, { enabled: false }]));
    expect(tuned).toHaveLength(20);
    expect(checkScene(solo({ behaviors: untuned })).settings.species[0].behaviors).toMatchObject(
      Object.fromEntries(tuned),
    );
  });

  test("a share link opens whole", async () => {
    expect(await run((await readLink(String(fixture("version-1/share-link.txt")))).value, 0)).toMatchObject(
      saved,
    );
  });

  test("an obstacle list opens whole", () => {
    expect(readObstacleList(fixture("version-1/obstacles.txt"), "")).toEqual(saved.obstacles);
  });

  test("a typed scene opens with the defaults that it had", async () => {
    const scene = await run(read(fixture("version-1/typed-scene.jsonc")).value, 0);
    expect(scene.agents).toHaveLength(1001);
    expect(scene.species.boid).toMatchObject({
      mass: 1,
      maxSpeed: 160,
      maxForce: 400,
      behaviors: { separation: { weight: 3 }, alignment: { weight: 2 }, cohesion: { weight: 1 } },
    });
    expect(scene.obstacles[1].radius).toBe(4);
  });
});

test("the JSON Schema accepts every preset and saved scenes, and refuses a slip", () => {
  const accepts = new Ajv({ strict: false }).compile(JSON.parse(readFileSync("scene.schema.json")));
  expect(presetNames.filter((name) => !accepts(presetScene(name)))).toEqual([]);
  expect(accepts(JSON.parse(fixture("version-1/saved-scene.json")))).toBe(true);
  for (const boid of [{ mass: 0 }, { mas: 1 }, { behaviors: { cohesion: { rule: "x" } } }])
    expect(accepts({ species: { boid } })).toBe(false);
});

test.each(Object.keys(ENCODINGS))(
  "a typed scene reads the same in %s, with comments and trailing commas",
  (encoding) => {
    const text =
      '// pääsky, "[" /* \r\n{ "species": { "pääsky 🐦": { /* {{ */ "mass": 2, }, }, "name": "a // b\\"", }\r\n';
    expect(read(ENCODINGS[encoding](text)).value).toEqual({
      species: { "pääsky 🐦": { mass: 2 } },
      name: 'a // b"',
    });
  },
);

test.each([
  [
    '{\n"species": {\n"boid": { "mass": 0 } } }',
    "my.json, line 3: species.boid.mass: must be more than 0, not 0",
  ],
  [
    '{"species": {"boid": {"maxspeed": 1}}}',
    'species.boid.maxspeed: unknown key "maxspeed". Did you mean "maxSpeed"?',
  ],
  [
    '{"species": {"boid": {"behaviors": {"seperation": {}}}}}',
    'unknown behavior "seperation". Did you mean "separation"?',
  ],
  [
    '{"species": {"boid": {"behaviors": {"cohesion": {"rule": "ofset"}}}}}',
    'cohesion.rule: unknown rule "ofset". Did you mean "offset"?',
  ],
  [
    '{"species": {"boid": {}, "hawk": {"hunts": ["boids"]}}}',
    'hawk.hunts.0: unknown species "boids". Did you mean "boid"?',
  ],
  [
    '{"species": {"boid": {"minSpeed": 9, "maxSpeed": 5}}}',
    "boid.minSpeed: minSpeed (9) is above maxSpeed (5)",
  ],
  ['{"species": {"boid": {}}, "flows": [{"kind": "vortx"}]}', 'Did you mean "vortex"?'],
  ['{"species": {"boid": {}},\n"agents": [{"x": 1}]}', "line 2: agents.0.y: is missing"],
  [
    '{"species": {"boid": {}}, "obstacles": [{"x": 1, "y": 1, "x2": 5}]}',
    "obstacles.0.y2: is missing: a wall needs both",
  ],
  [
    '{"species": {"boid": {}}, "spawn": [{"count": 1, "mass": [2, 1]}]}',
    "spawn.0.mass: the low end (2) is above the high end (1)",
  ],
  ['{"species": {"boid": {}}, "world": {"width": 100001}}', "world.width: is over the limit of 100,000"],
  [
    '{"species": {"boid": {}}, "spawn": [{"count": 1500000}, {"count": 1500000}]}',
    "too many agents: the limit is 2,000,000",
  ],
  ['{"species": {"boid": {"mass": 1e999}}}', "mass: must be a number, not Infinity"],
  ['{"version": 2, "flocks": {}}', "format version 2, and this Parvi reads up to 1. Upgrade Parvi"],
  ['{"specie": {}}', 'Did you mean "species"?'],
  ['{"species": {}}', "needs at least one species"],
  ['{"seed": 1,\n"seed": 2}', 'line 2: "seed" is given twice'],
  ['{"seed": 1\n"name": ""}', 'line 2, column 1: "name" needs a comma before it'],
  ["[]", "a scene must be an object"],
  ["", "my.json: is empty"],
])("%s is refused with its place and cause", (text, message) => {
  expect(() => check(text)).toThrow(message);
});

test("limits are checked before anything is built", () => {
  expect(() => check("[".repeat(1e6))).toThrow("nested deeper than the limit of 32");
  expect(() => check(`{"obstacles": [${"0,".repeat(100_001)}0]}`)).toThrow(
    "too many obstacles: the limit is 100,000",
  );
  expect(() => check(`{"agents": [${"0,".repeat(2_000_001)}0]}`)).toThrow(
    "too many agents: the limit is 2,000,000",
  );
  expect(() =>
    checkScene({ species: Object.fromEntries(Array.from({ length: 33 }, (_, index) => [`s${index}`, {}])) }),
  ).toThrow("the limit is 32");
});

test("any units will do", async () => {
  const species = {
    minSpeed: 0.03,
    maxSpeed: 6000,
    mass: 1e-6,
    perception: { radius: 1e6 },
    behaviors: { cohesion: { weight: 1000 } },
  };
  const { agents } = await run(
    { world: { dt: 1, width: 0.5, height: 1e5 }, species: { boid: species }, spawn: [{ count: 20 }] },
    20,
  );
  expect(agents.filter(isFinite4)).toHaveLength(20);
});

test("a species called __proto__ or constructor harms nothing", async () => {
  const text =
    '{"species": {"__proto__": {"mass": 2}, "constructor": {"hunts": ["__proto__"], "catch": {"radius": 9999}}}, "spawn": [{"species": "__proto__", "count": 3}, {"species": "constructor", "count": 1}]}';
  const simulation = await start(withValue(read(text).value, "species.__proto__.radius", 7));
  simulation.set("species.__proto__.maxSpeed", 50);
  await simulation.step();
  const again = await start(read(save(simulation.snapshot())).value);
  expect(Object.entries(again.stats().species)).toMatchObject([
    ["__proto__", { count: 2, caught: 1 }],
    ["constructor", { count: 1, caught: 0 }],
  ]);
  expect(Object.values(again.snapshot().species)[0]).toMatchObject({ mass: 2, radius: 7, maxSpeed: 50 });
  expect(Object.keys(Object.prototype)).toEqual([]);
});

test("names stay text in CSV", async () => {
  const names = ["=1+1", "@sum", " -2", 'a,"b"\n=c', "x;=y"];
  const rows = statsRows(
    (await start({ species: Object.fromEntries(names.map((name) => [name, {}])) })).stats(),
  );
  for (const cell of [`"'=1+1"`, `"'@sum"`, `"' -2"`, `"a,""b""\n=c"`, `"x;=y"`])
    expect(rows).toContain(`,${cell},`);
});

test("save then load is the identity", async () => {
  const size = fc.double({ min: 1e-6, max: 1e6, noNaN: true });
  const coordinate = fc.double({ min: -1e6, max: 1e6, noNaN: true });
  const point = { x: coordinate, y: coordinate };
  const names = fc.uniqueArray(fc.string({ minLength: 1, unit: "binary" }), { minLength: 1, maxLength: 3 });
  const scenes = names.chain((species) => {
    const traits = {
      mass: size,
      radius: size,
      maxSpeed: size,
      maxForce: fc.option(size),
      perception: fc.record(
        { radius: size, fov: fc.double({ min: 0, max: 360, noNaN: true }) },
        { requiredKeys: [] },
      ),
    };
    const agent = {
      species: fc.constantFrom(...species),
      ...point,
      vx: coordinate,
      vy: coordinate,
      ...traits,
      behaviors: fc.subarray(["seek", "couzin", "wander"]),
      target: fc.constant(0),
      leader: fc.constant(0),
      slot: fc.record(point),
    };
    return fc.record({
      name: fc.string({ unit: "binary" }),
      seed: fc.maxSafeInteger(),
      world: fc.record({
        width: fc.double({ min: 0.1, max: 1e5, noNaN: true }),
        border: fc.constantFrom("wrap", "kill", "bounce", "open"),
      }),
      species: fc.record(
        Object.fromEntries(species.map((name) => [name, fc.record(traits, { requiredKeys: [] })])),
      ),
      agents: fc.array(fc.record(agent, { requiredKeys: ["species", "x", "y"] })),
      obstacles: fc.array(
        fc.oneof(
          fc.record({ ...point, radius: size }),
          fc.record({ ...point, x2: coordinate, y2: coordinate }),
        ),
      ),
      targets: fc.array(fc.record(point), { minLength: 1 }),
    });
  });
  const property = fc.asyncProperty(scenes, async (scene) => {
    const original = await start(scene);
    const text = save(original.snapshot());
    const loaded = await start(read(text).value);
    expect(save(loaded.snapshot())).toBe(text);
    expect(save(await run((await readLink(await writeLink(original.snapshot()))).value, 0))).toBe(text);
    await Promise.all([original.step(3), loaded.step(3)]);
    expect(save(loaded.snapshot())).toBe(save(original.snapshot()));
    expect(loaded.snapshot().agents.every(isFinite4)).toBe(true);
  });
  await fc.assert(property, { seed: 8, numRuns: 150 });
});

describe("damaged input gives a clear error or a scene that runs, and never a crash", () => {
  const survives = async (load) => {
    try {
      expect((await run(await load(), 3)).agents.every(isFinite4)).toBe(true);
    } catch (error) {
      if (!(error instanceof SceneError)) throw error;
      expect(error.reason).toMatch(/^[^\n]{5,400}$/);
      expect(error.reason).not.toMatch(/Invalid input|\[object/);
    }
  };

  test("in the bytes", async () => {
    await fc.assert(
      fc.asyncProperty(damaged(fixture("version-1/saved-scene.json")), (bytes) =>
        survives(() => read(bytes).value),
      ),
      { seed: 9, numRuns: 400 },
    );
  });

  test("in any one value", async () => {
    const scene = {
      ...JSON.parse(fixture("version-1/saved-scene.json")),
      spawn: [{ species: "boid", count: 3, region: { x: 0, y: 0, width: 9, height: 9 }, mass: [1, 2] }],
    };
    const placesIn = (value, place) =>
      typeof value === "object" && value
        ? Object.entries(value).flatMap(([key, inner]) => [
            [...place, key],
            ...placesIn(inner, [...place, key]),
          ])
        : [];
    const values = fc.constantFrom(
      null,
      undefined,
      -1,
      0,
      0.5,
      1e-14,
      1e15,
      -1e15,
      1e300,
      "",
      "x",
      true,
      [],
      [[]],
      {},
      { x: {} },
    );
    const property = fc.asyncProperty(fc.constantFrom(...placesIn(scene, [])), values, (place, value) =>
      survives(() => withValue(scene, place, value)),
    );
    await fc.assert(property, { seed: 10, numRuns: 2500 });
  });

  test("in a link", async () => {
    const property = fc.asyncProperty(damaged(fixture("version-1/share-link.txt")), (bytes) =>
      survives(async () => (await readLink(String(bytes))).value),
    );
    await fc.assert(property, { seed: 11, numRuns: 150 });
  });
});

test("a link stops unpacking at its limit, and a large scene gets no link", async () => {
  const bomb = deflateSync(Buffer.alloc(100e6, " ")).toString("base64url");
  await expect(readLink(`#scene=${bomb}`)).rejects.toThrow("more than the limit of 16 MB");
  expect(await writeLink(await run(solo({}, { spawn: [{ count: 20_000 }] }), 0))).toBeUndefined();
});
