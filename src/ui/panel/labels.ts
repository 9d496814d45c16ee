/** What the panel knows of its controls: a name that no other has, and where in the scene each one's value is. */

import type { Controller, GUI } from "lil-gui";
import { SCENERY } from "../../components/index.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import type { Place } from "../../ecs/errors.ts";
import type { MainWorld } from "../../world/world.ts";
import type { Binding } from "../state/binding.ts";

const subjects = new WeakMap<GUI, string>();
const paths = new WeakMap<Controller, () => Place | undefined>();

/** Says what a folder's controls are about, which becomes part of their names. Call it before adding them. */
export function setSubject(folder: GUI, subject: string): void {
  subjects.set(folder, subject);
}

/** Such as "max speed, sheep, grazing". The visible words come first, for those who operate the page by voice. */
export function accessibleName(folder: GUI, label: string): string {
  const subjectsOf = (inner?: GUI): (string | undefined)[] =>
    inner ? [...subjectsOf(inner.parent), subjects.get(inner)] : [];
  return [label, ...subjectsOf(folder)].filter(Boolean).join(", ");
}

export function addFolder(parent: GUI, title: string, subject?: string): GUI {
  const folder = parent.addFolder(title);
  const name = accessibleName(parent, title);
  if (name !== title) folder.$title.ariaLabel = name;
  if (subject !== undefined) setSubject(folder, subject);
  return folder;
}

/** A row's fields and buttons. A slider stands for the number beside it too. */
export function inputsOf({ $widget }: Controller): HTMLElement[] {
  return [...$widget.querySelectorAll<HTMLElement>("input:not([type=range] + *), select, textarea, button")];
}

/** Names every input of a row, by `label` or else by its own words. */
export function nameInputs(controller: Controller, label?: string): void {
  for (const input of inputsOf(controller)) {
    const words = label ?? input.ariaLabel ?? (input.closest("label") ?? input).textContent ?? "";
    const name = accessibleName(controller.parent, words);
    input.removeAttribute("aria-labelledby");
    // A button's words may change, and an aria-label would not follow them.
    if (name !== input.textContent) input.ariaLabel = name;
  }
}

/** Records a control's place in the scene, such as ["species", "boid", "maxSpeed"]. */
export function withPath<Control extends Controller>(
  controller: Control,
  path: Place | (() => Place | undefined),
): Control {
  paths.set(controller, typeof path === "function" ? path : () => path);
  return controller;
}

const bindings = new WeakMap<Controller, Binding>();

/** Records what a control shows and changes, and with that its place. */
export function withBinding(controller: Controller, binding: Binding): Controller {
  bindings.set(controller, binding);
  return withPath(controller, () => binding.path?.());
}

export function bindingOf(controller: Controller): Binding | undefined {
  return bindings.get(controller);
}

const properties = new WeakMap<Controller, { owner: unknown; key: string }>();

/** Records which property of one of the page's own objects a control stands for. */
export function withProperty(controller: Controller, owner: unknown, key: string): void {
  properties.set(controller, { owner, key });
}

export function propertyOf(controller: Controller): { owner: unknown; key: string } | undefined {
  return properties.get(controller);
}

/** Undefined for a control of the page, or of something that a scene has no one key for. */
export function scenePathOf(controller: Controller): Place | undefined {
  return paths.get(controller)?.();
}

/** A place as a lesson or an experiment keeps it: scenery goes by its id, which outlasts the removal of others. */
export function pathById(world: MainWorld, place: Place): string {
  const kind = SCENERY.find((each) => each === place[0]);
  return (kind ? place.with(1, entitiesById(world, kind).ids[Number(place[1])]) : place).join(".");
}
