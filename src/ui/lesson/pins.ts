/** From a control of the panel to the path that a lesson keeps, and from that to a control again. */

import { BooleanController, type Controller, type GUI, OptionController } from "lil-gui";
import { SCENERY } from "../../components/index.ts";
import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { NONE } from "../../ecs/kinds.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { pathsOf, withoutNoise } from "../../experiments/plan.ts";
import { valueAt, withValue } from "../../scenes/paths.ts";
import type { PinnedControl } from "../../settings/lesson.ts";
import { update } from "../../simulation/edits/update.ts";
import { startingCount } from "../../simulation/history/start.ts";
import { entriesOf } from "../../simulation/reports/entries.ts";
import type { MainWorld } from "../../world/world.ts";
import type { Page } from "../page.ts";
import { addControl, addOption } from "../panel/controls.ts";
import { bindingOf, pathById, propertyOf, scenePathOf } from "../panel/labels.ts";
import { asPercentage, type Binding, type Value } from "../state/binding.ts";
import { fieldBinding, shownFields } from "../state/fields.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { unitOf } from "../state/units.ts";

/** Undefined for a control that cannot be pinned, such as one of a selected agent. */
export function pinPathOf({ world, view }: Sandbox, controller: Controller): string | undefined {
  const property = propertyOf(controller);
  if (property)
    return [view, view.overlays].some((each) => each === property.owner) ? `view.${property.key}` : undefined;
  const [place, binding] = [scenePathOf(controller), bindingOf(controller)];
  if (!place) return undefined;
  if (SCENERY.some((each) => each === place[0])) return binding && pathById(world, place);
  if (!binding && !(controller instanceof BooleanController || controller instanceof OptionController))
    return undefined;
  // Each item of these lists has a switch of its own.
  const isItem = !binding && ["hunts", "behaviors"].includes(String(place.at(-1)));
  return [...place, ...(isItem ? [controller._name.replace(/^hunts /, "")] : [])].join(".");
}

/** The panel's controls by path. Folders keep up with the scene even while they are closed. */
export function listPinnable(sandbox: Sandbox, panel: GUI): Map<string | undefined, Controller> {
  return new Map(panel.controllersRecursive().map((each) => [pinPathOf(sandbox, each), each]));
}

function sceneryAt(world: MainWorld, path: string) {
  const [root, id, ...place] = path.split(".");
  const kind = SCENERY.find((each) => each === root);
  const entity = kind ? findEntity(entitiesById(world, kind), Number(id)) : NONE;
  if (!kind || entity === NONE) return undefined;
  const [entry] = entriesOf(world, kind, Int32Array.of(entity));
  return { kind, id: Number(id), place, entry, value: valueAt(entry, place) };
}

function handleBinding(sandbox: Sandbox, pin: PinnedControl): Binding | undefined {
  const { label, origin = 0, scale = 1, from = 0, to = 1 } = pin;
  const paths = pathsOf(pin.path);
  if (paths.some((path) => typeof sceneryAt(sandbox.world, path)?.value !== "number")) return undefined;
  const [min, max] = [Math.min(from, to), Math.max(from, to)];
  const rounded = (value: number): number => withoutNoise(value, Math.max(Math.abs(origin), max, 1));
  return {
    label,
    parameter: { default: from, min, max, slider: [min, max], unit: unitOf(sandbox.settings), help: "" },
    get: () => rounded((Number(sceneryAt(sandbox.world, paths[0])?.value ?? origin) - origin) / scale),
    set: (value, gesture) =>
      sandbox.edit(
        label,
        (transaction) => {
          for (const path of paths) {
            const found = sceneryAt(transaction.world, path);
            if (!found) throw new Error(`${label} is no longer in the scene.`);
            const { kind, id, place, entry } = found;
            const changed = withValue(entry, place, rounded(origin + scale * Number(value)));
            update(transaction, kind, [id], { [place[0]]: valueAt(changed, place.slice(0, 1)) });
          }
        },
        gesture,
      ),
  };
}

/** An obstacle that is taken away becomes an open door, so that it keeps its id and its place. */
function presenceBinding(sandbox: Sandbox, { path, label }: PinnedControl, id: number): Binding {
  return {
    label,
    parameter: { default: true, help: "Whether it is there." },
    get: () => !sceneryAt(sandbox.world, `${path}.open`)?.value,
    set: (isThere) =>
      sandbox.edit(label, (transaction) =>
        update(transaction, "obstacles", [id], { open: isThere ? null : true }),
      ),
  };
}

/** What a pin stands for: a binding, or a switch or a list that has none. Undefined if the scene no longer has it. */
export function resolvePin(
  sandbox: Sandbox,
  pinnable: ReturnType<typeof listPinnable>,
  pin: PinnedControl,
): Binding | Controller | undefined {
  if (pin.scale !== undefined) return handleBinding(sandbox, pin);
  const scenery = sceneryAt(sandbox.world, pin.path);
  if (scenery) {
    const { kind, id, place } = scenery;
    if (kind === "obstacles" && place.length === 0) return presenceBinding(sandbox, pin, id);
    const field = shownFields(sandbox, kind, id).find((each) => `${each.place}` === `${place}`);
    return field && fieldBinding(sandbox, kind, () => [id], field);
  }
  const controller = pinnable.get(pin.path);
  return controller && (bindingOf(controller) ?? controller);
}

export function addPinned(
  folder: GUI,
  { label, from, to }: PinnedControl,
  source: Binding | Controller,
): void {
  if ("domElement" in source) {
    const options =
      source instanceof OptionController
        ? Object.fromEntries(source._names.map((name, index) => [name, source._values[index] as Value]))
        : undefined;
    const get = (): Value => source.getValue();
    addOption(folder, label, source.domElement.title, get, (value) => source.setValue(value), options);
    return;
  }
  // A slider that centered itself on its value would have other ends after each restart.
  const { usual, centeredFor, ...binding } = asPercentage(source);
  const { parameter } = binding;
  const ranged = "slider" in parameter &&
    (from ?? to) !== undefined && {
      parameter: { ...parameter, slider: [from ?? parameter.slider[0], to ?? parameter.slider[1]] as const },
      isCubic: false,
    };
  addControl(folder, { ...binding, ...ranged, label, fullLabel: label });
}

/** A class sets how many there are at the start, and a change restarts. The present count may be falling all the time. */
export function asStartingCount(
  { sandbox, scenes }: Page,
  pin: PinnedControl,
  source: Binding | Controller,
): Binding | Controller {
  const species = /^species\.(.+)\.count$/s.exec(pin.path)?.[1];
  if (species === undefined || "domElement" in source || !namesOf(sandbox.settings.species).includes(species))
    return source;
  return {
    ...source,
    get: () => startingCount(sandbox.history.stacks.start, species),
    async set(count, gesture, isFinal) {
      const isUnderWay = sandbox.world.step > sandbox.history.stacks.start.origin.step;
      if (isUnderWay && !isFinal) return;
      // First, so that the chart keeps the run before as it was.
      await sandbox.player.hold(async () => {
        if (isUnderWay) await scenes.restart();
        await source.set(count, gesture, isFinal);
      });
    },
  };
}
