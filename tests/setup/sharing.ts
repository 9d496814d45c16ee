// A file that shares its process must leave no definition behind, or the next would fail for no reason of its own.
import { afterAll, expect } from "vitest";
import "../../src/index.ts";
import { components } from "../../src/components/index.ts";
import { definitions } from "../../src/systems/steering/index.ts";

const count = () => [components.length, definitions.count];
const before = count();
afterAll(() => expect(count(), "this file needs a process of its own: see vitest.config.ts").toEqual(before));
