import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, test } from "vitest";
import * as api from "../src/index.ts";
import { library } from "../src/simulation/create.ts";
import { pluginOf } from "../src/simulation/plugin-origins.ts";
import { program } from "../src/systems/schedule.ts";

const folder = mkdtempSync(join(tmpdir(), "parvi-"));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

test("a plugin is given all that the package exports", () => {
  expect(library).toEqual({ ...api });
});

test("a plugin runs once however it is named, and is known as its behaviors' source", async () => {
  const plugin = (name, wait) =>
    write(
      `${name}.mjs`,
      `export default async ({ defineBehavior }) => {
        await new Promise((resolve) => setTimeout(resolve, ${wait}));
        defineBehavior({ name: "${name}", steer: (agent, _, force) => force.set(60, 0) });
      };`,
    );
  const [slow, quick] = [plugin("slow", 30), plugin("quick", 0)];
  const url = pathToFileURL(slow);
  const scene = { species: { boid: { behaviors: { slow: {} } } }, agents: [{ x: 9, y: 9 }] };
  const lists = [[slow], [quick, url], [url.href, relative(".", slow)]];
  for (const simulation of await Promise.all(
    lists.map((plugins) => api.createSimulation(scene, { plugins })),
  )) {
    await simulation.step();
    expect(simulation.snapshot().agents[0].vx).toBeCloseTo(1);
  }
  expect(
    ["slow", "quick", "seek"].map(
      (name) => pluginOf(program.registry.behaviors.find((each) => each.name === name))?.url,
    ),
  ).toEqual([url.href, pathToFileURL(quick).href, undefined]);
});

test.each([
  ["a.js", "plugins must be a list"],
  [[3], "plugins.0: must be a path or a URL, not 3"],
  [[write("object.mjs", "export default {};")], /object\.mjs: its default export must be a function/],
  [[write("throws.mjs", "export default () => { throw 'no'; };")], /throws\.mjs: no$/],
])("the plugins %j are refused, each time", async (plugins, message) => {
  for (const _ of [1, 2]) await expect(api.createSimulation("flock", { plugins })).rejects.toThrow(message);
});
