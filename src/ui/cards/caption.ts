/** The card at the top left: what to watch, what to try, what the colors mean, and anything that is amiss. */

import type { Field } from "../../ecs/component.ts";
import { countOf } from "../../ecs/entities.ts";
import { withCommas } from "../../ecs/errors.ts";
import { inWords } from "../../ecs/parameters.ts";
import { MAX_MASK_COLORS } from "../../render/agents.ts";
import {
  AMOUNT_RAMP,
  categoryColor,
  cssColor,
  HEADING_RAMP,
  LACKING,
  readableColor,
  STAGE,
  themedColor,
} from "../../render/colors.ts";
import { pausedEmitters } from "../../render/emitters.ts";
import { MAX_TRAILS } from "../../render/trails.ts";
import { colorableFields } from "../../scenes/page.ts";
import { totalsOf } from "../../settings/settings.ts";
import type { Part } from "../dom.ts";
import { changeDetector, element, readable, setText } from "../dom.ts";
import type { Page } from "../page.ts";
import { shortWindow } from "../stage/layout.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { currentTheme, onTheme } from "../state/theme.ts";
import { createAdvice } from "./advice.ts";

/** A swatch and its meaning, a ramp with labels along it, or a line of entries that belong together. */
type KeyEntry =
  | { color: string; label: string; isOutline?: boolean }
  | { ramp: number[]; labels: string[] }
  | { label: string; members: KeyEntry[] };

/** An emitter at its limit runs for a moment whenever an agent goes, and the words must not flicker with it. */
const PAUSE_SHOWN_MS = 1500;

/** By species: the limit that an emitter was last seen waiting at, and when. */
type Pauses = Map<string, { limit: number; seenAt: number }>;

export function createCaption(page: Page): Part {
  const { sandbox } = page;
  const heading = element("h1");
  const description = element("p");
  const hint = element("p", { className: "try" });
  const details = element("details", {}, element("summary", {}, heading), description, hint);
  const foldIfShort = (): void => {
    details.open = !shortWindow.matches;
  };
  foldIfShort();
  shortWindow.addEventListener("change", foldIfShort);
  const legend = element("div", { className: "legend", role: "group", ariaLabel: "Legend" });
  const warnings = element("p", { className: "warning", role: "status" });
  const advice = createAdvice(page);
  const card = element("header", { className: "caption card" }, details, legend, warnings, advice.element);
  const hasChanged = changeDetector();
  const pauses: Pauses = new Map();
  let opened = 0;
  page.scenes.onOpen.add(() => {
    opened++;
  });

  const refresh = (): void => {
    const { settings } = sandbox;
    const title = settings.name || "Your scene";
    if (heading.textContent !== title) document.title = `${title} · Parvi`;
    setText(heading, title);
    setText(description, settings.description);
    setText(hint, settings.page.hint ?? "");
    setText(warnings, listWarnings(sandbox).join(" "));
    // The world is fitted anew once the card has the words of a new scene.
    details.dataset.scene = `${opened}`;
    advice.refresh();
    const entries = [
      ...colorKey(page),
      ...tracksKey(page),
      ...emitterKey(sandbox, pauses),
      ...overlayKey(sandbox),
    ];
    if (hasChanged([entries, currentTheme()])) legend.replaceChildren(...entries.map(drawEntry));
  };
  onTheme.add(refresh);
  return { element: card, refresh };
}

function colorKey({ sandbox: { view, settings, world }, population }: Page): KeyEntry[] {
  const { least, most, masks } = view.agents.key;
  const species = settings.species.map(({ name, color, states = {} }, index) => {
    const caught = totalsOf(world, name).caught;
    const label = `${name} ${withCommas(population.countOf(name))}${caught ? ` (${withCommas(caught)} caught)` : ""}`;
    const members = Object.entries(states).map(([label, state]) => ({ color: state.color ?? color, label }));
    const entry = Object.values(states).some((state) => state.color) ? { label, members } : { color, label };
    return { entry, hunts: world.rules.species[index].prey.length > 0 };
  });
  const field = colorableFields(world.registry).get(view.coloring);
  if (field) return fieldKey(field);
  switch (view.coloring) {
    case "heading":
      return [
        { ramp: HEADING_RAMP, labels: ["→", "↓", "←", "↑", "→"] },
        ...species.filter(({ hunts }) => !hunts).map(({ entry }) => ({ color: "", label: entry.label })),
        ...species.filter(({ hunts }) => hunts).map(({ entry }) => entry),
      ];
    case "speed":
      return [{ ramp: AMOUNT_RAMP, labels: [readable(least), "speed", readable(most)] }];
    case "crowding":
      return [{ ramp: AMOUNT_RAMP, labels: ["0", "flockmates seen", readable(most)] }];
    case "mask":
      return masks.map((names, index) => ({
        color: cssColor(categoryColor(index)),
        label: index === MAX_MASK_COLORS ? "other masks" : names.map(inWords).join(", ") || "no behaviors",
      }));
    default:
      return species.map(({ entry }) => entry);
  }
}

function tracksKey({ tracks }: Page): KeyEntry[] {
  return (tracks.replay?.species ?? []).map(({ color, label }) => ({ color, label, isOutline: true }));
}

function emitterKey({ world, settings }: Sandbox, pauses: Pauses): KeyEntry[] {
  const now = performance.now();
  for (const [emitter, limit] of pausedEmitters(world))
    pauses.set(settings.species[world.Emitter.species[emitter]].name, { limit, seenAt: now });
  return [...pauses]
    .filter(([, { seenAt }]) => now - seenAt < PAUSE_SHOWN_MS)
    .map(([name, { limit }]) => ({ color: "", label: `${name} emitter paused at ${withCommas(limit)}` }));
}

function overlayKey({ view }: Sandbox): KeyEntry[] {
  const { velocities, forces, lookAhead } = view.overlays;
  const line = (isShown: boolean, color: number, label: string): KeyEntry[] =>
    isShown ? [{ ramp: [color, color], labels: [label] }] : [];
  return [
    ...line(velocities, STAGE.ink, "velocity"),
    ...line(forces, STAGE.alarm, "force"),
    ...line(lookAhead, STAGE.calm, "way clear"),
    ...line(lookAhead, STAGE.alarm, "blocked"),
  ];
}

function listWarnings({ player, view, world, engine }: Sandbox): string[] {
  const { agents, overlays, hasAllCells } = view.sampling;
  const { slowdown } = player;
  return [
    slowdown !== undefined &&
      player.isRunning &&
      `Steps are slow here, so time runs at ${slowdown < 0.01 ? "under 1" : Math.round(100 * slowdown)}% of full speed.`,
    agents > 1 && `With no graphics card, 1 agent in ${agents} is drawn. All are simulated.`,
    overlays > 1 && `Overlays are on 1 agent in ${overlays}. Zoom in for all.`,
    view.overlays.trails &&
      countOf(world, "agents") > MAX_TRAILS &&
      `Only the first ${withCommas(MAX_TRAILS)} agents leave trails.`,
    !hasAllCells && "Zoom in to see the grid cells.",
    world.rules.switchedOff.length > 0 && `Switched off: ${world.rules.switchedOff.map(inWords).join(", ")}.`,
    engine.pausedAfter !== undefined && `Mid-step, after ${inWords(engine.pausedAfter)}.`,
  ].filter((warning) => warning !== false);
}

function fieldKey({ spec, place, component }: Field): KeyEntry[] {
  const words = place.slice(1).map(inWords);
  const name = words.join(" ");
  const lacking = { color: cssColor(LACKING), label: `no ${words[0]}` };
  if ("slider" in spec) {
    const [low, high] = spec.slider;
    return [{ ramp: AMOUNT_RAMP, labels: [readable(low), name, readable(high)] }, lacking];
  }
  if (component.fields.length === 0) return [{ color: cssColor(categoryColor(1)), label: name }, lacking];
  const values = "options" in spec ? spec.options : ["no", "yes"];
  const swatches = values.map((label, index) => ({ color: cssColor(categoryColor(index)), label }));
  return [{ color: "", label: `${name}:` }, ...swatches, lacking];
}

function drawEntry(entry: KeyEntry): HTMLElement {
  if ("members" in entry)
    return element("span", { className: "members" }, `${entry.label}:`, ...entry.members.map(drawEntry));
  const swatch = element("i");
  if ("color" in entry) {
    if (entry.color === "") return element("span", { className: "swatch" }, entry.label);
    const color = readableColor(entry.color, currentTheme());
    if (entry.isOutline) swatch.style.boxShadow = `inset 0 0 0 1.5px ${color}`;
    else swatch.style.background = color;
    return element("span", { className: "swatch" }, swatch, entry.label);
  }
  const stops = entry.ramp.map((color) => cssColor(themedColor(color, currentTheme())));
  swatch.style.background = `linear-gradient(90deg, ${stops})`;
  const className = entry.labels.length > 1 ? "ramp" : "swatch line";
  const labels = entry.labels.map((label) => element("span", {}, label));
  return element("span", { className }, swatch, element("span", {}, ...labels));
}
