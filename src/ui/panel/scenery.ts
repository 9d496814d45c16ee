/** The controls for what scenery has besides numbers: names, doors, whom a zone is for, and references to targets. */

import type { Controller, GUI } from "lil-gui";
import { Door } from "../../components/obstacle.ts";
import { ArrivalRadius, NextTarget } from "../../components/target.ts";
import { entitiesById, findEntity } from "../../ecs/by-id.ts";
import { has } from "../../ecs/component.ts";
import { savedOf } from "../../ecs/entities.ts";
import type { Place } from "../../ecs/errors.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import { namesOf } from "../../ecs/parameters.ts";
import { columnOf } from "../../ecs/storage.ts";
import { renameZones } from "../../simulation/edits/rename.ts";
import { serialize } from "../../simulation/reports/entries.ts";
import type { Page } from "../page.ts";
import { pathOfEntity } from "../state/fields.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { firstOf } from "../state/selection.ts";
import { suitedLength } from "../state/units.ts";
import { FOLLOW_TOOL } from "../tools/links.ts";
import { withTick } from "./brush.ts";
import { addChangingOption, addOption, addText } from "./controls.ts";
import { withPath } from "./labels.ts";
import { addPicker } from "./overrides.ts";

const MAX_TARGETS_LISTED = 200;

/** Which of the optional parts the first selected of each kind has. */
export function sceneryShape(sandbox: Sandbox): boolean[] {
  const { Door, ArrivalRadius } = sandbox.world;
  return [has(Door, firstOf(sandbox, "obstacles")), has(ArrivalRadius, firstOf(sandbox, "targets"))];
}

export function addTargetChoice(
  folder: GUI,
  sandbox: Sandbox,
  label: string,
  help: string,
  get: () => number | undefined,
  set: (target: number | undefined) => unknown,
): Controller {
  const chosen = (): number =>
    findEntity(entitiesById(sandbox.world, "targets"), get() ?? NONE) === NONE ? NONE : (get() ?? NONE);
  const options = (): Record<string, number> => {
    const { Name } = sandbox.world;
    const targets = entitiesById(sandbox.world, "targets");
    const ids = new Set([...targets.ids.slice(0, MAX_TARGETS_LISTED), chosen()].filter((id) => id !== NONE));
    const nameOf = (target: number): string => (has(Name, target) ? ` ${Name.name[target]}` : "");
    return Object.fromEntries([
      ["none", NONE],
      ...[...ids].map((id) => [`#${id}${nameOf(findEntity(targets, id))}`, id]),
    ]);
  };
  return addChangingOption(folder, label, help, chosen, (id) => set(id === NONE ? undefined : id), options);
}

export function addSceneryControls(folder: GUI, page: Page, kind: Kind): void {
  const { sandbox } = page;
  const read = (key: string): unknown => {
    const entity = firstOf(sandbox, kind);
    const field = savedOf(sandbox.world, kind)
      .flatMap(({ fields }) => fields)
      .find(({ place }) => place[0] === key);
    const presence = field?.component.presence;
    if (!field || entity === NONE || (presence && !columnOf(sandbox.world, presence)[entity]))
      return undefined;
    return serialize(sandbox.world, kind, field, entity);
  };
  const write = (key: string, value: unknown, label = key): Promise<void> =>
    sandbox.updateSelected(label, kind, { [key]: value ?? null });
  const locate = (key: string, control: Controller): Controller =>
    withPath(control, (): Place | undefined =>
      pathOfEntity(sandbox, kind, sandbox.selection.ids[kind], [key]),
    );
  const addSwitch = (label: string, help: string, key: string, value: unknown): void => {
    const toggle = (isOn: boolean): Promise<void> => write(key, isOn ? value : null, label);
    locate(
      key,
      addOption(folder, label, help, () => read(key) !== undefined, toggle),
    );
  };
  const addTarget = (label: string, help: string, key: string): void => {
    const get = (): number | undefined => read(key) as number | undefined;
    locate(
      key,
      addTargetChoice(folder, sandbox, label, help, get, (id) => write(key, id, label)),
    );
  };

  const rename = (name: string): Promise<void> => {
    const { zones } = sandbox.selection.ids;
    return kind === "zones"
      ? sandbox.edit("name", (transaction) => renameZones(transaction, zones, name || undefined))
      : write("name", name || null);
  };
  if (kind === "obstacles" || kind === "targets" || kind === "zones")
    locate(
      "name",
      addText(folder, "name", () => String(read("name") ?? ""), rename),
    );
  if (kind === "obstacles") addSwitch("is a door", Door.summary, "open", false);
  if (kind === "emitters") addTarget("target", "Where its agents head for.", "target");
  if (kind === "targets") {
    addSwitch("has a radius", ArrivalRadius.summary, "within", suitedLength(sandbox.settings, 30));
    addTarget("next target", NextTarget.declaration.fields.id.help, "next");
    addPicker(
      folder,
      page,
      FOLLOW_TOOL,
      "followed agent",
      () => read("agent") as number | undefined,
      () => write("agent", null, "clear the followed agent"),
    );
  }
  const all = namesOf(sandbox.settings.species);
  for (const name of kind === "zones" && all.length > 1 ? all : []) {
    const listed = (): string[] => (read("species") as string[] | undefined) ?? all;
    const tick = (isOn: boolean): Promise<void> => {
      const names = withTick(listed(), name, isOn);
      return write("species", names.length === all.length ? null : names);
    };
    const control = addOption(
      folder,
      `for ${name}`,
      "Whether the zone affects and counts this species.",
      () => listed().includes(name),
      tick,
    );
    locate("species", control);
  }
}
