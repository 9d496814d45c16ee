/** The selection's components, live and editable. With many selected, it shows the first and edits them all. */

import type { GUI } from "lil-gui";
import { KINDS } from "../../components/index.ts";
import { State, stateOf, TIMERS } from "../../components/state.ts";
import type { Component, Field } from "../../ecs/component.ts";
import { withCommas } from "../../ecs/errors.ts";
import { type Kind, NONE } from "../../ecs/kinds.ts";
import { inWords, namesOf } from "../../ecs/parameters.ts";
import { findLiving, idsOf } from "../../ecs/rows.ts";
import { columnOf } from "../../ecs/storage.ts";
import { pausedEmitters } from "../../render/emitters.ts";
import type { Species } from "../../settings/settings.ts";
import { setValues } from "../../simulation/edits/traits.ts";
import { update } from "../../simulation/edits/update.ts";
import { deleteSelection } from "../input/commands.ts";
import type { Page } from "../page.ts";
import { presenceLabel, shownFields } from "../state/fields.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { countIds, firstOf, LINKS } from "../state/selection.ts";
import { unitOf } from "../state/units.ts";
import { describeExit } from "./conditions.ts";
import {
  addButtons,
  addField,
  addLiveFolder,
  addNote,
  addOption,
  addProperty,
  addReadout,
  type ButtonSpec,
} from "./controls.ts";
import { addForceTable } from "./forces.ts";
import { setSubject } from "./labels.ts";
import { addLink, addOwnBehaviors, hasOwnControls } from "./overrides.ts";
import { addSceneryControls, sceneryShape } from "./scenery.ts";
import { addClipboardButtons, addPointButtons } from "./selection-buttons.ts";

export function addInspectorFolder(gui: GUI, page: Page): void {
  const { sandbox } = page;
  const { selection } = sandbox;
  const signature = (): unknown => [
    selection.version,
    sandbox.definitions,
    unitOf(sandbox.settings),
    sceneryShape(sandbox),
    namesOf(optionalsOf(sandbox)),
    selection.ids.agents.length > 0 && sandbox.world.Species.index[firstOf(sandbox, "agents")],
    sandbox.settings.species.map(({ name, states = {} }) => [name, Object.keys(states)]),
  ];
  addLiveFolder(gui, "Selection", signature, (folder) => {
    const kinds = KINDS.filter((kind) => selection.ids[kind].length > 0);
    folder.show(kinds.length > 0);
    if (kinds.length === 0) return;
    folder.title(`Selection: ${kinds.map((kind) => describe(sandbox, kind)).join(", ")}`);
    setSubject(folder, "selected");
    const deselect: ButtonSpec = ["Deselect", () => selection.set({}), "Escape"];
    addButtons(folder, deselect, ["Delete", () => deleteSelection(sandbox), "Delete"]);
    addClipboardButtons(folder, sandbox);
    addPointButtons(folder, page);
    if (countIds(selection.ids) > 1)
      addNote(folder, () => "The values are the first one's. An edit goes to them all.");
    if (kinds.includes("agents")) {
      addAgentReadouts(folder, page);
      if (sandbox.settings.species.length > 1)
        addSpeciesOf(folder, sandbox, "agents", "species", "It keeps only the values that are its own.");
      addAgentState(folder, sandbox);
      for (const link of LINKS) addLink(folder, page, link);
      addOwnBehaviors(folder, sandbox);
    }
    for (const kind of kinds) {
      // Several kinds have a position, a radius or a name.
      if (kinds.length > 1) setSubject(folder, `selected ${kind}`);
      if (kind !== "agents") addSceneryControls(folder, page, kind);
      addFields(folder, sandbox, kind);
    }
    setSubject(folder, "selected");
    if (kinds.includes("emitters")) {
      addSpeciesOf(folder, sandbox, "emitters", "emitter species", "What it makes.");
      addNote(folder, () => {
        const limit = pausedEmitters(sandbox.world).get(firstOf(sandbox, "emitters"));
        return limit === undefined ? "" : `Paused, at the limit of ${withCommas(limit)} agents.`;
      });
    }
    if (kinds.includes("agents"))
      for (const { presence } of sandbox.world.components)
        if (presence) addPresence(folder, sandbox, presence);
  });
}

function describe(sandbox: Sandbox, kind: Kind): string {
  const ids = sandbox.selection.ids[kind];
  if (ids.length > 1) return `${withCommas(ids.length)} ${kind}`;
  const species = sandbox.settings.species[sandbox.world.Species.index[firstOf(sandbox, kind)]];
  return `${kind === "agents" ? species?.name : kind.slice(0, -1)} ${ids[0]}`;
}

/** The optional components that the first selected agent has. */
function optionalsOf(sandbox: Sandbox): Component[] {
  const { world, selection } = sandbox;
  if (selection.ids.agents.length === 0) return [];
  return world.components.filter(
    ({ presence }) =>
      presence && !hasOwnControls(presence) && columnOf(world, presence)[firstOf(sandbox, "agents")],
  );
}

function addFields(folder: GUI, sandbox: Sandbox, kind: Kind): void {
  const { selection } = sandbox;
  const isAlone = countIds(selection.ids) === 1;
  for (const field of shownFields(sandbox, kind, selection.ids[kind][0])) {
    // Many cannot share one place, nor flows of different kinds one setting.
    const isPersonal = field.spec.onlyFor || ("spans" in field.spec && field.spec.spans !== "speed");
    if ((isAlone || !isPersonal) && !hasOwnControls(field))
      addField(folder, sandbox, kind, () => selection.ids[kind], field);
  }
}

function addAgentReadouts(folder: GUI, { sandbox, stage }: Page): void {
  const { selection } = sandbox;
  addProperty(folder, selection, "isFollowed", "camera follows", "Keep the camera on this agent (C).");
  if (selection.inspected === undefined) return;
  addReadout(folder, "neighbors seen", () => String(stage.inspection?.neighbors.length ?? "–"));
  addForceTable(folder, stage);
  addNote(folder, () => stage.inspection?.remarks.join(" ") ?? "");
}

function addSpeciesOf(folder: GUI, sandbox: Sandbox, kind: Kind, label: string, help: string): void {
  const names = namesOf(sandbox.settings.species);
  const chosen = (): string => {
    const { Species, Emitter } = sandbox.world;
    return names[(kind === "agents" ? Species.index : Emitter.species)[firstOf(sandbox, kind)]] ?? names[0];
  };
  const choose = (species: string): Promise<void> => sandbox.updateSelected(label, kind, { species });
  addOption(folder, label, help, chosen, choose, names);
}

function addAgentState(folder: GUI, sandbox: Sandbox): void {
  const { world, selection } = sandbox;
  const first = (): number => firstOf(sandbox, "agents");
  const index = world.Species.index[first()];
  const states = (): Species["states"] => sandbox.settings.species[index]?.states;
  const names = Object.keys(states() ?? {});
  if (names.length === 0) return;
  const state = (): string => (first() !== NONE && stateOf(world, first())) || names[0];
  const enter = (name: string): Promise<void> =>
    sandbox.edit("state", (transaction) => {
      const selected = findLiving(world, "agents", selection.ids.agents);
      const members = selected.filter((agent) => world.Species.index[agent] === index);
      update(transaction, "agents", idsOf(world, members), { state: name });
    });
  addOption(folder, "state", "Entering a state sets its behaviors and limits.", state, enter, names);
  addNote(folder, () => {
    let timers = 0;
    const lines = (states()?.[state()]?.until ?? []).map((exit) => {
      const held = exit.for ? (world.State[TIMERS[timers++]][first()] ?? 0) : undefined;
      return `${describeExit(exit, unitOf(sandbox.settings))}${held === undefined ? "" : ` (${held.toFixed(1)} s so far)`}.`;
    });
    return lines.join("\n") || "Nothing ends this state.";
  });
}

/** A switch that gives the selected agents an optional component, or takes it away. */
function addPresence(folder: GUI, sandbox: Sandbox, presence: Field): void {
  const { world, selection } = sandbox;
  const { component, place } = presence;
  const isHad = (): boolean => optionalsOf(sandbox).includes(component);
  const reference = component.fields.find(({ spec }) => "refersTo" in spec);
  // There is no default for whom an agent refers to, so that can only be taken away.
  if ((reference && !isHad()) || component === State || hasOwnControls(presence)) return;
  const name = inWords(place[place.length - 1]);
  const label = reference
    ? `own ${name}: ${columnOf(world, reference)[firstOf(sandbox, "agents")]}`
    : presenceLabel(component);
  const agents = (): Int32Array => findLiving(world, "agents", selection.ids.agents);
  const toggle = (isOn: boolean): Promise<void> =>
    sandbox.edit(name, (transaction) =>
      setValues(transaction, agents(), new Map([[presence, Number(isOn)]])),
    );
  addOption(folder, label, component.summary, isHad, toggle);
}
