// A file that shares its process must leave no definition behind, or the next would fail for no reason of its own.
import { afterAll, expect } from "vitest";
import "../../src/index.ts";
import { program } from "../../src/systems/schedule.ts";

const before = program.registry;
afterAll(() =>
  expect(program.registry === before, "this file needs a process of its own: see vitest.config.ts").toBe(
    true,
  ),
);
