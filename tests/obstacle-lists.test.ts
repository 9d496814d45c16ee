import fc from "fast-check";
import { expect, test } from "vitest";
import { SceneError } from "../src/index.ts";
import { readObstacleList, writeObstacleList } from "../src/scenes/obstacle-list/index.ts";
import { damaged, ENCODINGS, fixture } from "./helpers.ts";

const read = (bytes) => readObstacleList(Buffer.from(bytes), "rocks.txt").map(Object.values);

test.each(Object.entries(JSON.parse(fixture("obstacle-lists/expected.json"))))(
  "the sample %s",
  (name, { obstacles, refusedAt }) => {
    const bytes = fixture(`obstacle-lists/${name}`);
    if (refusedAt) expect(() => read(bytes)).toThrow(`rocks.txt, ${refusedAt}:`);
    else expect(read(bytes)).toEqual(obstacles);
  },
);

test("any mix of encoding, line end, separator, decimal mark, quotes, title, header and comments reads the same", () => {
  const quarters = fc.integer({ min: -40_000, max: 40_000 }).map((value) => value / 4);
  const forms = fc.record({
    rows: fc.array(fc.record({ x: quarters, y: quarters, radius: quarters.map(Math.abs) }), {
      minLength: 1,
      maxLength: 6,
    }),
    encode: fc.constantFrom(...Object.values(ENCODINGS), (text) => Buffer.from(text, "latin1")),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    separator: fc.constantFrom(";", "; ", "\t", ",", ", ", "|", " ", "   "),
    spelling: fc.constantFrom("point", "comma", "exponent"),
    isQuoted: fc.boolean(),
    title: fc.constantFrom("", "Esteet keväällä", "# made by a script, 2 of 3"),
    columns: fc.option(fc.shuffledSubarray(["x", "y", "radius", "name", "id"], { minLength: 5 })),
    filler: fc.constantFrom("", " ", "// 1;2", "# note"),
  });
  const property = fc.property(
    forms,
    ({ rows, encode, lineEnd, separator, spelling, isQuoted, title, columns, filler }) => {
      const serialize = (value) =>
        spelling === "exponent"
          ? value.toExponential().toUpperCase()
          : String(value).replace(".", spelling === "comma" ? "," : ".");
      const quote = (cell) =>
        isQuoted || (cell.includes(",") && separator.includes(",")) ? `"${cell}"` : cell;
      const line = (cells) => cells.map(quote).join(separator);
      const body = rows.flatMap((row, id) => [
        line(
          (columns ?? ["x", "y", "radius"]).map((key) =>
            key === "name" ? "kivi" : serialize({ ...row, id }[key]),
          ),
        ),
        filler,
      ]);
      const text = [
        title,
        ...(columns ? [line(columns.map((name) => name.toUpperCase()))] : []),
        ...body,
      ].join(lineEnd);
      expect(read(encode(text)), JSON.stringify(text)).toEqual(
        rows.map(({ x, y, radius }) => [x, y, radius]),
      );
    },
  );
  fc.assert(property, { seed: 12, numRuns: 1500 });
});

test.each([
  ["sep=;\n1,5;2\n", [[1.5, 2]]],
  ["1 200,5;−3\n", [[1200.5, -3]]],
  ["1.200,5;1.234\n", [[1200.5, 1234]]],
  ["1,234;0,5\n", [[1.234, 0.5]]],
  ['"1,234","2.5"\n', [[1234, 2.5]]],
  ["120.125;80\n", [[120.125, 80]]],
  [
    "1;2;3\n4;5\n6;7;\n",
    [
      [1, 2, 3],
      [4, 5],
      [6, 7],
    ],
  ],
  ["1;2 # the first\n", [[1, 2]]],
  [
    ";1;2\n;3;4\n",
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ["# y x\n1.0e+01 2.0e+01\n", [[20, 10]]],
  [",pos_y,Position X (px)\n0,1,2\n", [[2, 1]]],
  ['note,x,y\n"two\nlines",1,2\n', [[1, 2]]],
  [
    "Tank 3, version 2\nx,y\n1,2\nx,y\n3,4\n",
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ["Obstacles 2024\n1;2\n", [[1, 2]]],
  ["east;north\n1;2\n", [[1, 2]]],
  ["x;y\n", []],
  ["x [px] y [px] r [px]\n1 2 3\n", [[1, 2, 3]]],
  ["Y value,X value\n1,2\n", [[2, 1]]],
  ["y_m;x_m;radius_m\n1;2;3\n", [[2, 1, 3]]],
  ["x speed;x;y;radious\n9;1;2;3\n", [[1, 2, 3]]],
  ["x0,y0,x1,y1\n1,2,3,4\n", [[1, 2, 3, 4]]],
  ["# id,x,y\n1 100 200\n", [[100, 200]]],
  [
    "1;2 #rock\n3;4 % rock\n#5;6\n",
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ["name;x;y\nRock # 1;1;2\n", [[1, 2]]],
  [
    '"x" "y"\n"1" 10 20\n"2" 30 40\n',
    [
      [10, 20],
      [30, 40],
    ],
  ],
])("%j", (text, expected) => {
  expect(read(text)).toEqual(expected);
});

test.each([
  ["1;2\n1,234;80\n", /line 2: x can be read two ways/],
  ["120,5,80,25\n", /line 1: has 4 values/],
  ["x,y\n120,5,80\n", /line 2: has 3 values, but the header has 2/],
  ["120 800,5\n", /two ways: either the commas or the spaces/],
  ["x;y;x\n1;2;3\n", /line 1: can be read two ways: two columns are named x/],
  ["id;east;north\n1;2;3\n", /line 1: this header does not say which columns/],
  ["name,x,y\na,1,2\nTotal,1,2\n", /line 3: can be read two ways/],
  ["12O;80\n1;2\n", /line 1: x must be a number, not "12O"/],
  ["#DIV/0!;80\n1;2\n", /line 1: x must be a number/],
  ['note,x,y\n"two\nlines",1,2\n"open,3,4\n', /line 4: a quote is not closed/],
  ["1;2\n#NV;80\n", /line 2: x must be a number/],
  ["#ЗНАЧ!;80\n1;2\n", /line 1: x must be a number/],
  ["rock 100 200 30\n300 400 20\n", /line 1: has 4 values/],
  ["1;2;-3\n", /line 1: radius must be at least 0/],
  ["1e99;2\n", /line 1: x is over the limit/],
  ["Just some words\n", /line 1: there is no obstacle/],
  ["\n", /is empty/],
])("%j is refused", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("the limit is 100,000", () => {
  expect(read("1;2\n".repeat(100_000))).toHaveLength(100_000);
  expect(() => read("1;2\n".repeat(100_001))).toThrow("too many obstacles: the limit is 100,000");
});

test("export then import is the identity", () => {
  const number = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
  const obstacle = fc.oneof(
    fc.record({ x: number, y: number, radius: number }),
    fc.record({ x: number, y: number, radius: number, x2: number, y2: number }),
  );
  const property = fc.property(fc.array(obstacle), (obstacles) => {
    expect(readObstacleList(Buffer.from(writeObstacleList(obstacles)), "")).toEqual(obstacles);
  });
  fc.assert(property, { seed: 13, numRuns: 300 });
});

test("a damaged list gives finite numbers or a clear error", () => {
  const files = fc.oneof(
    ...["excel-finnish.csv", "commas-quoted.csv", "excel-unicode-text.txt", "plain.txt"].map((name) =>
      damaged(fixture(`obstacle-lists/${name}`)),
    ),
  );
  const property = fc.property(files, (bytes) => {
    try {
      expect(read(bytes).flat().every(Number.isFinite)).toBe(true);
    } catch (error) {
      if (!(error instanceof SceneError)) throw error;
      expect(error.message).toMatch(/^rocks\.txt[:,] \S/);
    }
  });
  fc.assert(property, { seed: 14, numRuns: 2000 });
});
