// Imports run one way. Biome sees to cycles.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";

const CORE =
  "math ecs components settings space kernel world systems scenes plugins simulation index.ts".split(" ");
const PAGE = [...CORE, "levels", "tracks", "experiments", "render", "ui", "main.ts"];
const COMMAND_LINE = [...CORE, "levels", "tracks", "experiments", "cli"];
/** Packages that only these may import. */
const OWNERS = { three: ["render", "ui"], "lil-gui": ["ui"], uplot: ["ui", "main.ts"], "node:": ["cli"] };

function isAllowed(file, address) {
  const [layer] = file.split(sep);
  if (!address.startsWith("."))
    return Object.entries(OWNERS).every(
      ([name, owners]) => !address.startsWith(name) || owners.includes(layer),
    );
  const order = layer === "cli" ? COMMAND_LINE : PAGE;
  return order.slice(0, order.indexOf(layer) + 1).includes(join(dirname(file), address).split(sep)[0]);
}

test("a layer imports only from itself and those before it", () => {
  const files = readdirSync("src", { recursive: true }).filter((file) => file.endsWith(".ts"));
  const imports = files.flatMap((file) =>
    Array.from(
      readFileSync(join("src", file), "utf8").matchAll(/(?:from|^import) "([^"]+)";$/gm),
      ([, address]) => [file, address],
    ),
  );
  expect(imports.length).toBeGreaterThan(1000);
  expect(imports.filter(([file, address]) => !isAllowed(file, address))).toEqual([]);
});
