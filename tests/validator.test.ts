// Parvi's schemas, against Ajv's reading of the JSON Schema that they spell.

import Ajv from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkScene } from "../src/scenes/check-scene.ts";
import { choice, number, object, validate } from "../src/scenes/validation.ts";
import * as v from "../src/scenes/validator.ts";
import { run } from "./helpers.ts";

const SCHEMAS = {
  whole: v.finite({ integer: true }),
  fraction: v.finite({ min: 0, below: 1 }),
  positive: number({ positive: true, max: 2 }).nullable(),
  name: v.string(2, 1),
  points: v.array(v.pair(number({ min: 0 })), 2, 1),
  range: v.union([number({ min: 0 }), v.pair(number({ min: 0 }))], "must be a range"),
  tallies: v.record(v.string(1, 1), number()),
  entry: object({ a: number(), b: v.boolean.default(true), kind: choice("kind", ["a", "b"]).optional() }),
  flow: v.variants("flow", new Map(["a", "b"].map((kind) => [kind, object({ kind: v.literal(kind) })]))),
};

const { value: anything } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(null, true, -1, 0, 0.5, 1, 2, 3, 1e20, "", "a", "b", "abc", "🐟🐟"),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom("a", "b", "kind", ""), tie("value"), { maxKeys: 2, noNullPrototype: true }),
  ),
}));
const SAMPLES = fc.sample(anything, { seed: 1, numRuns: 4000 });
const ajv = new Ajv();

test.each(Object.entries(SCHEMAS))("%s accepts what its JSON Schema does", (_, schema) => {
  const accepts = ajv.compile(JSON.parse(JSON.stringify(schema)));
  expect(SAMPLES.filter((value) => schema.accepts(value) !== accepts(value))).toEqual([]);
  expect(new Set(SAMPLES.map((value) => schema.accepts(value))).size).toBe(2);
});

test.each([
  ["whole", NaN, "must be a number, not NaN"],
  ["whole", 0.5, "must be a whole number, not 0.5"],
  ["fraction", 1, "must be less than 1, not 1"],
  ["positive", 0, "must be more than 0, not 0"],
  ["positive", 1e-20, "must be at least 1e-15, not 1e-20"],
  ["name", "abc", "is over the limit of 2 characters"],
  ["points", ["a", "b", "c"], "is over the limit of 2 items"],
  ["points", [[0]], "0: needs at least 2 items"],
  ["range", [1, -1], "1: must be at least 0, not -1"],
  ["range", "far", "must be a range"],
  ["tallies", new Map(), "must be an object in { }"],
  ["tallies", { long: 1 }, "long: is over the limit of 1"],
  ["whole", 2 ** 53, "is over the limit of 9.007199254740991e+15"],
  ["entry", {}, "a: is missing"],
  ["entry", { aa: 1 }, 'aa: unknown key "aa"'],
  ["flow", {}, "kind: a flow needs a kind: a, b"],
])("%s refuses %o", (name, value, message) => {
  expect(() => validate(SCHEMAS[name], value)).toThrow(message);
});

test("each reading gets defaults of its own, filled in all the way down", () => {
  const schema = object({ inner: object({ list: v.array(number()).default([]) }).default({}) });
  validate(schema, {}).inner.list.push(1);
  expect(validate(schema, {})).toEqual({ inner: { list: [] } });
});

test.each([
  [{ solid: "yes" }, "species.boid.solid: must be true or false"],
  [{ states: { "": {} } }, "species.boid.states.: cannot be empty"],
  [{ states: { a: { until: [{ when: "always", is: [] }] } } }, "is: must be a number, text in quotes"],
])("a species with %j is told what would do", (boid, message) => {
  expect(() => checkScene({ species: { boid } })).toThrow(message);
});

test("a spawn cannot give a force that a save could not hold", async () => {
  const saved = await run({ species: { boid: {} }, spawn: [{ count: 1, maxForcePerSpeed: 1e15 }] }, 0);
  expect(checkScene(saved).agents[0].maxForce).toBe(Math.fround(1e15));
});
