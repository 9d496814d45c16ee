/** The card at the top left: what to watch, what to try, what the colors mean, and anything that is amiss. */
import type { Field } from "../../ecs/component.ts";
import { countOf } from "../../ecs/entities.ts";
import { inWords } from "../../ecs/parameters.ts";
import { withCommas } from "../../ecs/scene-error.ts";
import { MAX_MASK_COLORS } from "../../render/agents.ts";
import { AMOUNT_RAMP, categoryColor, cssColor, HEADING_RAMP, STAGE } from "../../render/colors.ts";
import { pausedEmitters } from "../../render/emitters.ts";
import { LACKING } from "../../render/palettes.ts";
import { MAX_TRAILS } from "../../render/trails.ts";
import { colorableFields } from "../../scenes/page.ts";
import { element, readable, setText } from "../dom.ts";
import type { Page } from "../page.ts";
import { Advice } from "./advice.ts";

/** A swatch and its meaning, a ramp with labels along it, or a line of entries that belong together. */
type KeyEntry =
  | { color: string; label: string }
  | { ramp: number[]; labels: string[] }
  | { label: string; members: KeyEntry[] };

/** An emitter at its limit runs for a moment whenever an agent goes, and the words must not flicker with it. */
const PAUSE_SHOWN_MS = 1500;

export class Caption {
  readonly element = element("div", { className: "caption card" });

  private readonly title = element("h1");
  private readonly description = element("p");
  private readonly hint = element("p", { className: "try" });
  private readonly legend = element("div", { className: "legend", role: "group", ariaLabel: "Legend" });
  private readonly warnings = element("p", { className: "warning", role: "status" });
  private readonly advice: Advice;
  private legendFor = "";
  /** By species: the limit that an emitter was last seen waiting at, and when. */
  private readonly pauses = new Map<string, { limit: number; seenAt: number }>();

  constructor(private readonly page: Page) {
    this.advice = new Advice(page);
    this.element.append(
      element("details", { open: true }, element("summary", {}, this.title), this.description, this.hint),
      this.legend,
      this.warnings,
      this.advice.element,
    );
  }

  refresh(): void {
    const { name, description, page } = this.page.sandbox.settings;
    const title = name || "Your scene";
    if (this.title.textContent !== title) document.title = `${title} · Parvi`;
    setText(this.title, title);
    setText(this.description, description);
    setText(this.hint, page.hint ?? "");
    setText(this.warnings, this.listWarnings().join(" "));
    this.advice.refresh();
    const entries = [...this.colorKey(), ...this.emitterKey(), ...this.overlayKey()];
    if (JSON.stringify(entries) === this.legendFor) return;
    this.legendFor = JSON.stringify(entries);
    this.legend.replaceChildren(...entries.map(drawEntry));
  }

  private colorKey(): KeyEntry[] {
    const { sandbox, population } = this.page;
    const { view, settings, world } = sandbox;
    const { least, most, masks } = view.agents.key;
    const species = settings.species.map(({ name, color }) => {
      const caught = world.caught.get(name) ? ` (${withCommas(world.caught.get(name) ?? 0)} caught)` : "";
      return { color, label: `${name} ${withCommas(population.countOf(name))}${caught}` };
    });
    const withStates = (index: number): KeyEntry[] => {
      const states = Object.entries(settings.species[index].states ?? {});
      const { color, label } = species[index];
      if (states.every(([, state]) => !state.color)) return [{ color, label }];
      return [
        { label, members: states.map(([name, state]) => ({ color: state.color ?? color, label: name })) },
      ];
    };
    const field = colorableFields(world.registry).get(view.coloring);
    if (field) return fieldKey(field);
    switch (view.coloring) {
      case "heading": {
        const others = species
          .filter((_, index) => world.rules.species[index].prey.length === 0)
          .map(({ label }) => ({ color: "", label }));
        return [
          { ramp: HEADING_RAMP, labels: ["→", "↓", "←", "↑", "→"] },
          ...others,
          ...species.flatMap((_, index) =>
            world.rules.species[index].prey.length > 0 ? withStates(index) : [],
          ),
        ];
      }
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
        return species.flatMap((_, index) => withStates(index));
    }
  }

  private emitterKey(): KeyEntry[] {
    const { world, settings } = this.page.sandbox;
    const now = performance.now();
    for (const [emitter, limit] of pausedEmitters(world))
      this.pauses.set(settings.species[world.Emitter.species[emitter]].name, { limit, seenAt: now });
    return [...this.pauses]
      .filter(([, { seenAt }]) => now - seenAt < PAUSE_SHOWN_MS)
      .map(([name, { limit }]) => ({ color: "", label: `${name} emitter paused at ${withCommas(limit)}` }));
  }

  private overlayKey(): KeyEntry[] {
    const { velocities, forces, lookAhead } = this.page.sandbox.view.overlays;
    const line = (isShown: boolean, color: number, label: string): KeyEntry[] =>
      isShown ? [{ ramp: [color, color], labels: [label] }] : [];
    return [
      ...line(velocities, STAGE.ink, "velocity"),
      ...line(forces, STAGE.alarm, "force"),
      ...line(lookAhead, STAGE.calm, "way clear"),
      ...line(lookAhead, STAGE.alarm, "blocked"),
    ];
  }

  private listWarnings(): string[] {
    const { player, view, world, engine } = this.page.sandbox;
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
      world.rules.switchedOff.length > 0 &&
        `Switched off: ${world.rules.switchedOff.map(inWords).join(", ")}.`,
      engine.pausedAfter !== undefined && `Mid-step, after ${inWords(engine.pausedAfter)}.`,
    ].filter((warning) => warning !== false);
  }
}

function fieldKey({ spec, place, component }: Field): KeyEntry[] {
  const words = place.slice(1).map(inWords);
  const name = words.join(" ");
  const lacking = { color: cssColor(LACKING), label: `no ${words[0]}` };
  if ("slider" in spec)
    return [
      { ramp: AMOUNT_RAMP, labels: [readable(spec.slider[0]), name, readable(spec.slider[1])] },
      lacking,
    ];
  if (component.fields.length === 0) return [{ color: cssColor(categoryColor(1)), label: name }, lacking];
  const values = "options" in spec ? spec.options : ["no", "yes"];
  return [
    { color: "", label: `${name}:` },
    ...values.map((label, index) => ({ color: cssColor(categoryColor(index)), label })),
    lacking,
  ];
}

function drawEntry(entry: KeyEntry): HTMLElement {
  if ("members" in entry)
    return element("span", { className: "members" }, `${entry.label}:`, ...entry.members.map(drawEntry));
  const swatch = element("i");
  if ("color" in entry) {
    swatch.style.background = entry.color;
    return element("span", { className: "swatch" }, entry.color !== "" && swatch, entry.label);
  }
  swatch.style.background = `linear-gradient(90deg, ${entry.ramp.map(cssColor)})`;
  const className = entry.labels.length > 1 ? "ramp" : "swatch line";
  return element(
    "span",
    { className },
    swatch,
    element("span", {}, ...entry.labels.map((label) => element("span", {}, label))),
  );
}
