// The option holds for the whole process, so these tests go from the laxest to the strictest.
import { afterEach, expect, test, vi } from "vitest";
import { start } from "./helpers.ts";

afterEach(() => vi.restoreAllMocks());

async function started(options) {
  const notices = [];
  const simulation = await start("aviary", { ...options, onNotice: (text) => notices.push(text) });
  return [simulation.kernel, ...notices];
}

test("a bad value is named, and restricts nothing", async () => {
  await expect(started({ eval: "no" })).rejects.toThrow('eval must be true, false or "wasm", not "no"');
  expect(await started({})).toEqual(["simd"]);
});

test("a later simulation cannot lift what an earlier one ruled out", async () => {
  const compile = vi.spyOn(globalThis, "Function");
  await started({ eval: "wasm" });
  await (await start("aviary", { eval: true })).step(2);
  expect(compile).not.toHaveBeenCalled();
});

test("false takes the scalar kernel, with a notice only if the other was asked for by name", async () => {
  expect(await started({ eval: false })).toEqual(["scalar"]);
  expect(await started({ kernel: "simd" })).toEqual([
    "scalar",
    "The SIMD kernel cannot run (the option eval is false). Going on with the scalar kernel; the results are the same.",
  ]);
});
