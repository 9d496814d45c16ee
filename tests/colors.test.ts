import { expect, test } from "vitest";
import { createSimulation } from "../src/index.ts";
import { AMOUNT_RAMP, cssColor, HEADING_RAMP, readableColor, STAGE, THEMES } from "../src/render/colors.ts";
import { BACKDROPS } from "../src/render/looks.ts";
import { checkScene, SPECIES_COLORS } from "../src/scenes/check-scene.ts";
import { presetNames, presetScene } from "../src/scenes/presets.ts";

// Machado, Oliveira and Fernandes (2009), "A physiologically-based model for simulation of color vision
// deficiency": their matrices for a severity of 1, which act on linear RGB.
const VISIONS = {
  normal: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  protanopia: [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998],
  ],
  deuteranopia: [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.01182, 0.04294, 0.968881],
  ],
  tritanopia: [
    [1.255528, -0.076749, -0.178779],
    [-0.078411, 0.930809, 0.147602],
    [0.004733, 0.691367, 0.3039],
  ],
};
// Björn Ottosson's Oklab (2020), in which black and white are 1 apart.
const TO_CONES = [
  [0.4122214708, 0.5363325363, 0.0514459929],
  [0.2119034982, 0.6806995451, 0.1073969566],
  [0.0883024619, 0.2817188376, 0.6299787005],
];
const TO_OKLAB = [
  [0.2104542553, 0.793617785, -0.0040720468],
  [1.9779984951, -2.428592205, 0.4505937099],
  [0.0259040371, 0.7827717662, -0.808675766],
];
/** About five times the least difference that can be seen. */
const DISTINCT = 0.1;

const dot = (row, vector) => row.reduce((sum, value, index) => sum + value * vector[index], 0);
const times = (matrix, vector) => matrix.map((row) => dot(row, vector));
const linear = (css) =>
  [1, 3, 5]
    .map((at) => Number.parseInt(css.slice(at, at + 2), 16) / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));

function seen(css, vision) {
  const light = times(VISIONS[vision], linear(css)).map((value) => Math.min(Math.max(value, 0), 1));
  return times(TO_OKLAB, times(TO_CONES, light).map(Math.cbrt));
}

function confusions(colors) {
  return Object.keys(VISIONS).flatMap((vision) =>
    colors.flatMap((one, index) =>
      colors
        .slice(index + 1)
        .filter(
          (other) =>
            Math.hypot(...seen(one, vision).map((value, axis) => value - seen(other, vision)[axis])) <
            DISTINCT,
        )
        .map((other) => `${one} and ${other} under ${vision}`),
    ),
  );
}

const luminance = (css) => dot([0.2126, 0.7152, 0.0722], linear(css));

function contrast(...pair) {
  const [low, high] = pair.map((css) => luminance(css) + 0.05).sort((one, other) => one - other);
  return high / low;
}

function presetColors(name) {
  const all = checkScene(presetScene(name)).settings.species.flatMap(({ color, states = {} }) => [
    color,
    ...Object.values(states).flatMap((state) => state.color ?? []),
  ]);
  return [...new Set(all)];
}

const onTheme = (colors, theme) => colors.map((color) => readableColor(color, theme));
const floorsOf = (backdrop, theme) =>
  BACKDROPS[backdrop]?.[theme].floor.map(cssColor) ?? [readableColor(cssColor(STAGE.floor), theme)];

test("the simulation finds a pair that only the color-blind confuse", () => {
  expect(confusions(["#d03020", "#508000"])).toContain("#d03020 and #508000 under deuteranopia");
  expect(confusions(["#d03020", "#508000"]).join()).not.toMatch(/normal|tritanopia/);
});

test.each(THEMES)(
  "on %s, all default colors, and those within a preset, are distinct to color-blind eyes",
  (theme) => {
    expect(confusions(onTheme(SPECIES_COLORS, theme))).toEqual([]);
    for (const name of presetNames) expect(confusions(onTheme(presetColors(name), theme)), name).toEqual([]);
  },
);

test.each(THEMES)("on %s, the default colors and each preset's own stand out from the backdrop", (theme) => {
  const check = (colors, backdrop) => {
    for (const floor of floorsOf(backdrop, theme))
      for (const color of onTheme(colors, theme))
        expect(contrast(color, floor), `${color} on ${floor} of ${backdrop}`).toBeGreaterThanOrEqual(3);
  };
  const marks = [STAGE.ink, STAGE.alarm, STAGE.target, STAGE.exit, STAGE.door, ...HEADING_RAMP].map(cssColor);
  for (const backdrop of ["plain", ...Object.keys(BACKDROPS)]) check([...SPECIES_COLORS, ...marks], backdrop);
  for (const name of presetNames) check(presetColors(name), presetScene(name).page.look.backdrop);
});

test.each(THEMES)("on %s, any color is made readable, and one that is already stays as it is", (theme) => {
  const [floor] = floorsOf("plain", theme);
  for (let short = 0; short < 4096; short += 7) {
    const css = `#${short.toString(16).padStart(3, "0")}`;
    const long = css.replace(/\w/g, "$&$&");
    expect(contrast(readableColor(css, theme), floor), css).toBeGreaterThanOrEqual(3);
    expect(contrast(readableColor(css, theme, 4.5), floor), css).toBeGreaterThanOrEqual(4.5);
    if (contrast(long, floor) > (theme === "dark" ? 3 : 4.1)) expect(readableColor(css, theme)).toBe(long);
  }
});

test.each(THEMES)("on %s, more of an amount always stands out more", (theme) => {
  const [floor] = floorsOf("plain", theme);
  const steps = onTheme(AMOUNT_RAMP.map(cssColor), theme).map((color) => contrast(color, floor));
  expect(steps).toEqual(steps.toSorted((one, other) => one - other));
});

test("a look and a tool are checked and saved, and change no result", async () => {
  const withPage = (page) => ({ ...presetScene("fish-tank"), page });
  expect(() => checkScene(withPage({ look: { backdrop: "watr" } }))).toThrow(/page\.look\.backdrop.*water/);
  expect(() => checkScene(withPage({ look: { walls: "rock" } }))).toThrow(/walls/);
  expect(() => checkScene(withPage({ tool: "magnet" }))).toThrow(/page\.tool.*lure/);
  const page = { tool: "lure", look: { backdrop: "dusk", obstacles: "hedge", zones: "ground" } };
  const saves = [];
  for (const scene of [withPage(page), withPage({})]) {
    const simulation = await createSimulation(scene, { threads: 1 });
    await simulation.step(20);
    saves.push(simulation.snapshot());
    await simulation.dispose();
  }
  expect(saves.map((save) => save.page)).toEqual([page, {}]);
  expect(saves[0].agents).toEqual(saves[1].agents);
});
