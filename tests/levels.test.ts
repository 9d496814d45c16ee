import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SceneError } from "../src/index.ts";
import { fromTiles, MissingFileError, readLevel } from "../src/levels/index.ts";
import { withLevel } from "../src/scenes/with-level.ts";
import { box, clearance, damaged, dice, ENCODINGS, start } from "./helpers.ts";

const isSolid = ({ obstacles }, x, y) => obstacles.some((obstacle) => clearance({ x, y }, obstacle) <= 0);

/** What is solid at the middle of each cell of 10 by 10. */
function draw(level) {
  const row = (y) =>
    Array.from({ length: level.world.width / 10 }, (_, x) =>
      isSolid(level, 10 * x + 5, 10 * y + 5) ? "#" : ".",
    ).join("");
  return Array.from({ length: level.world.height / 10 }, (_, y) => row(y));
}

const ROWS = ["###.", "#.#.", "###.", "...#"];
const GIDS = [...ROWS.join("")].map((tile) => Number(tile === "#"));
const BYTES = Buffer.from(Uint32Array.from(GIDS).buffer);
const TILESET = '<tileset firstgid="1" name="t" tilewidth="10" tileheight="10" tilecount="4"/>';
const tmx = (body, head = "", tileset = TILESET) =>
  `<?xml version="1.0"?>\n<map orientation="orthogonal" width="4" height="4" tilewidth="10" tileheight="10" ${head}>${tileset}${body}</map>`;
const layer = (data, name = "Walls") => `<layer name="${name}" width="4" height="4">${data}</layer>`;
const csv = (gids) => `<data encoding="csv">${gids}</data>`;
const base64 = (bytes, compression = "") =>
  `<data encoding="base64" compression="${compression}">\n${bytes.toString("base64")}\n</data>`;
const objects = (body, name = "walls") => `<objectgroup name="${name}">${body}</objectgroup>`;
const json = (changes, own) => ({
  orientation: "orthogonal",
  width: 4,
  height: 4,
  tilewidth: 10,
  tileheight: 10,
  tilesets: [{ firstgid: 1, tilewidth: 10, tileheight: 10, tilecount: 4 }],
  layers: [{ type: "tilelayer", name: "walls", width: 4, height: 4, data: GIDS, ...own }],
  ...changes,
});
/** A Zstandard frame of one raw block. */
const zstd = (bytes) =>
  Buffer.concat([
    Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x20, bytes.length, (bytes.length << 3) | 1, bytes.length >> 5, 0]),
    bytes,
  ]);

test("fromTiles is solid on just the solid tiles, and merges them", async () => {
  for (let seed = 1; seed <= 25; seed++) {
    const roll = dice(seed);
    const rows = Array.from({ length: 9 }, () =>
      Array.from({ length: 12 }, () => (roll() < seed / 30 ? "#" : ".")).join(""),
    );
    const level = fromTiles(rows, { tileSize: 10 });
    expect(draw(level)).toEqual(rows);
    await start({ ...level, species: { bat: {} } });
  }
  expect(
    fromTiles([
      [1, 1, 1],
      [1, 1, 1],
    ]).obstacles.map(({ points }) => points.toSorted()),
  ).toEqual([box(0, 0, 96, 64).toSorted()]);
  expect(() => fromTiles(["##", "#"])).toThrow(/row 1 has 1 tiles/);
});

test.each([
  ["gives no size", { obstacles: [{ x: 1, y: 1 }] }, 0, true],
  ["has the level's size", { world: { width: 40, height: 10 }, obstacles: [{ x: 1, y: 1 }] }, 0, true],
  ["is open ground of another size", { world: { width: 50 } }, 0, true],
  ["has other walls", { world: { width: 50 }, obstacles: [{ x: 1, y: 1 }] }, 0, false],
  ["would spawn in rock", { world: { width: 50 } }, 15, false],
])("a level keeps a spawn's region only where it makes sense: the scene %s", (_, scene, x, isKept) => {
  const region = { x, y: 0, width: 20, height: 10 };
  const { spawn } = withLevel(
    { ...scene, spawn: [{ count: 1, region }] },
    fromTiles(["..##"], { tileSize: 10 }),
  );
  expect(spawn[0].region).toEqual(isKept ? region : undefined);
});

describe("Tiled", () => {
  test.each(
    Object.entries({
      CSV: tmx(layer(csv(GIDS))),
      XML: tmx(layer(`<data>${GIDS.map((gid) => (gid ? '<tile gid="1"/>' : "<tile/>")).join("")}</data>`)),
      base64: tmx(layer(base64(BYTES))),
      gzip: tmx(layer(base64(gzipSync(BYTES), "gzip"))),
      zlib: tmx(layer(base64(deflateSync(BYTES), "zlib"))),
      zstd: tmx(layer(base64(zstd(BYTES), "zstd"))),
      "a group": tmx(`<group name="collision">${layer(csv(GIDS), "stone")}</group>`),
      chunks: tmx(
        layer(
          `<data encoding="csv">${[0, 2].map((y) => `<chunk x="0" y="${y - 2}" width="4" height="2">${GIDS.slice(4 * y, 4 * y + 8)}</chunk>`).join("")}</data>`,
        ),
        'infinite="1"',
      ),
      JSON: JSON.stringify(json()),
      "parsed JSON with zlib": json(
        {},
        { encoding: "base64", compression: "zlib", data: deflateSync(BYTES).toString("base64") },
      ),
      "a collides property": json(
        {
          tilesets: [
            {
              firstgid: 1,
              tiles: [{ id: 0, properties: [{ name: "collides", type: "bool", value: true }] }],
            },
          ],
        },
        { name: "ground" },
      ),
      "the properties of Tiled 1.1": json(
        { tilesets: [{ firstgid: 1, tileproperties: { 0: { collides: true } } }] },
        { name: "ground" },
      ),
      ...Object.fromEntries(
        Object.entries(ENCODINGS).map(([name, encode]) => [name, encode(tmx(layer(csv(GIDS))))]),
      ),
    }),
  )("reads %s", (_, file) => {
    expect(draw(readLevel(file))).toEqual(ROWS);
  });

  test("a collision shape takes the tile's place, and is swapped before it is mirrored", () => {
    const tileset =
      '<tileset firstgid="1" tilewidth="10" tileheight="10"><tile id="0"><objectgroup><object x="0" y="0" width="4" height="2"/></objectgroup></tile></tileset>';
    for (let flips = 0; flips < 8; flips++) {
      const level = readLevel(
        tmx(layer(csv([flips * 2 ** 29 + 1, ...Array(15).fill(0)]), "ground"), "", tileset),
      );
      const [width, height] = flips & 1 ? [2, 4] : [4, 2];
      expect(level.obstacles[0].points.toSorted()).toEqual(
        box(flips & 4 ? 10 - width : 0, flips & 2 ? 10 - height : 0, width, height).toSorted(),
      );
    }
  });

  test.each([
    [
      "a rectangle, turned clockwise",
      '<object x="20" y="0" width="30" height="10" rotation="90"/>',
      [".#..", ".#..", ".#..", "...."],
    ],
    [
      "an ellipse",
      '<object x="0" y="0" width="40" height="40"><ellipse/></object>',
      [".##.", "####", "####", ".##."],
    ],
    [
      "a polygon",
      '<object x="10" y="10"><polygon points="0,0 21,0 0,21"/></object>',
      ["....", ".##.", ".#..", "...."],
    ],
    [
      "a polyline",
      '<object x="5" y="5"><polyline points="0,0 20,0 20,10"/></object>',
      ["###.", "..#.", "....", "...."],
    ],
    [
      "a tile, from its bottom left",
      '<object gid="1" x="10" y="20" width="20" height="10"/>',
      ["....", ".##.", "....", "...."],
    ],
  ])("reads %s", (_, object, rows) => {
    expect(draw(readLevel(tmx(objects(object))))).toEqual(rows);
  });

  test("doors, zones, exits and targets keep their names and properties, and move with their group", () => {
    const has = (pairs) =>
      `<properties>${Object.entries(pairs)
        .map(([name, value]) => `<property name="${name}" value="${value}"/>`)
        .join("")}</properties>`;
    const things = objects(
      `<object id="1" class="door" name="gate" x="0" y="0" width="5" height="5">${has({ open: true })}</object>
       <object id="2" type="zone" name="mud" x="0" y="0" width="9" height="9">${has({ speed: 0.5, species: "orc, elf" })}</object>
       <object id="3" class="Exit" x="0" y="0" width="9" height="9"/>
       <object id="4" class="target" x="1" y="2">${has({ within: 3, next: 5 })}<point/></object>
       <object id="5" class="target" name="end" x="0" y="0" width="4" height="4"/>`,
      "things",
    );
    const level = readLevel(tmx(`<group name="all" offsetx="10" offsety="20">${things}</group>`));
    expect(level).toMatchObject({
      obstacles: [{ name: "gate", open: true }],
      zones: [
        { name: "mud", speed: 0.5, species: ["orc", "elf"] },
        { name: "exit", exit: true },
      ],
      targets: [
        { x: 11, y: 22, within: 3, next: 1 },
        { name: "end", x: 12, y: 22 },
      ],
    });
    expect(level.obstacles[0].points.toSorted()).toEqual(box(10, 20, 5, 5).toSorted());
  });

  test("a layer or a group passes its class to its tiles and objects", () => {
    const open = '<properties><property name="open" value="true"/></properties>';
    const tiles = (head, cell) =>
      `<layer ${head} width="4" height="4">${csv(GIDS.map((_, index) => Number(index === cell)))}</layer>`;
    const level = readLevel(
      tmx(`<group name="walls">${tiles('name="rock"', 0)}${tiles('name="gate" class="Door"', 1)}</group>
        <group name="more" class="door">${open}${tiles('name="hatch"', 2)}</group>
        <objectgroup name="posts" class="target"><object x="1" y="2"/><object class="npc" x="3" y="4"/></objectgroup>`),
    );
    expect(level.obstacles.map(({ name, open, points }) => [name, open, points.toSorted()])).toEqual([
      ["gate", false, box(10, 0, 10, 10).toSorted()],
      ["hatch", true, box(20, 0, 10, 10).toSorted()],
      [undefined, undefined, box(0, 0, 10, 10).toSorted()],
    ]);
    expect(level.targets).toEqual([{ x: 1, y: 2 }]);
    expect(() => readLevel(tmx(tiles('name="goal" class="target"', 0)))).toThrow(
      /layer "goal": a layer of tiles cannot be a target/,
    );
  });

  test("external tilesets and templates are asked for by their paths", () => {
    const map = tmx(
      objects('<object template="parts/crate.tx" x="10" y="20"/>', "things"),
      "",
      '<tileset firstgid="1" source="../stone.tsx"/>',
    );
    const files = {
      "../stone.tsx":
        '<tileset tilewidth="10" tileheight="10" tilecount="1"><tile id="0"><properties><property name="collides" type="bool" value="true"/></properties></tile></tileset>',
      "parts/crate.tx":
        '<template><tileset firstgid="1" source="../../stone.tsx"/><object gid="1" width="10" height="10"/></template>',
    };
    expect(draw(readLevel(map, { files: (path) => files[path] }))).toEqual(["....", ".#..", "....", "...."]);
    expect(() => readLevel(map)).toThrow(MissingFileError);
    expect(() => readLevel(map, { files: { "stone.tsx": files["../stone.tsx"] } })).toThrow(
      /template "parts\/crate.tx"/,
    );
  });

  test.each([
    [json({ orientation: "isometric" }), /"isometric"/],
    [tmx(layer(csv(GIDS), "Ground")), /nothing in it is solid.*"Ground"/],
    [tmx(layer(csv(GIDS.slice(1)))), /15.*16|16.*15/],
    [tmx(layer(base64(BYTES, "lzma"))), /lzma/],
    [tmx(layer(base64(gzipSync(Buffer.alloc(2e7)), "gzip"))), /more/],
    [json({}, { width: 1e5, height: 1e5, encoding: "base64", data: "" }), /16,777,216/],
    [tmx(layer(csv(GIDS))).slice(0, -9), /line 2/],
    ["cave.tmx", /contents, not its name/],
  ])("a bad file is refused with the cause (%#)", (file, message) => {
    expect(() => readLevel(file, { name: "cave" })).toThrow(message);
  });

  test("solid names the layers, in place of the usual ones", () => {
    const map = tmx(layer(csv(GIDS), "Ground") + layer(csv(Array(16).fill(1))));
    expect(draw(readLevel(map, { solid: "ground" }))).toEqual(ROWS);
    expect(() => readLevel(map, { solid: "Grund" })).toThrow(/no layer "Grund".*"Ground", "Walls"/);
  });
});

const PLAN =
  "POLYGON ((-10 100, 30 100, 30 130, 20 130, 20 140, -10 140, -10 100), (0 110, 10 110, 10 120, 0 120, 0 110))";

describe("WKT", () => {
  test.each([
    PLAN,
    `# A hall\r\nSRID=25832;${PLAN.toLowerCase().replaceAll(", ", ",\r\n")}\r\n`,
    `GEOMETRYCOLLECTION (MULTIPOLYGON (${PLAN.slice(8)}))`,
    PLAN.replace("POLYGON", "POLYGON Z").replace(/(\d)([,)])/g, "$1 2.5$2"),
    PLAN.replace(/(\d)([,)])/g, "$1 2.5$2"),
  ])("all outside the walkable area is solid, and y is turned over (%#)", (text) => {
    const level = readLevel(text);
    expect(level.world).toEqual({
      width: 40,
      height: 40,
      border: "bounce",
      unit: "m",
      plan: { x: -10, y: 140 },
    });
    expect(draw(level)).toEqual(["...#", "....", ".#..", "...."]);
  });

  test.each([
    [PLAN.slice(0, -1), /cut short/],
    [PLAN.replace("30 100", "30 1OO"), /"30 1OO" is not a point/],
    ["LINESTRING (0 0, 1 1)", /LineString/],
    ["POLYGON EMPTY", /no polygon/],
  ])("a bad plan is refused with the cause (%#)", (text, message) => {
    expect(() => readLevel(text)).toThrow(message);
  });
});

test.each([
  PLAN,
  JSON.stringify(json()),
  tmx(
    layer(base64(gzipSync(BYTES), "gzip")) +
      objects('<object x="1" y="2"><polygon points="0,0 21,0 0,21"/></object>'),
  ),
])("a damaged file gives a level that runs, or a SceneError (%#)", async (text) => {
  const property = fc.asyncProperty(damaged(Buffer.from(text)), async (bytes) => {
    try {
      await start({ ...readLevel(bytes), species: { bat: {} } });
    } catch (error) {
      expect(error).toBeInstanceOf(SceneError);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});
