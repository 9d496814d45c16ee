import { expect, test } from "vitest";
import { rank } from "../src/ui/search/rank.ts";

const entries = [
  { title: "mass", context: "Body and speed" },
  { title: "min speed", context: "Selection", isDormant: true },
  { title: "max speed", context: "Grüne Vögel" },
  { title: "Link", context: "Files and sharing", keywords: "Holds every agent's speed." },
  { title: "speed", context: "Zone" },
];

test.each([
  ["speed", ["speed", "max speed", "min speed", "mass", "Link"]],
  ["maxSpeed", ["max speed"]],
  ["SPE vogel", ["max speed"]],
  ["share", ["Link"]],
  ["peed", []],
  [" (", entries.map(({ title }) => title)],
])("the search for %j finds %j", (query, titles) => {
  expect(rank(entries, query).map(({ title }) => title)).toEqual(titles);
});
