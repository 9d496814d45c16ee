import type { GUI } from "lil-gui";
import { FLOW_KINDS, type FlowKind } from "../../components/flow.ts";
import { KINDS } from "../../components/index.ts";
import { entitiesById } from "../../ecs/by-id.ts";
import { countOf } from "../../ecs/entities.ts";
import type { Kind } from "../../ecs/kinds.ts";
import { remove, removeAll } from "../../simulation/edits/entity-edits.ts";
import type { Page } from "../page.ts";
import { shownFields } from "../state/fields.ts";
import type { Sandbox } from "../state/sandbox.ts";
import { unitOf } from "../state/units.ts";
import {
  addButtons,
  addControl,
  addField,
  addLiveFolder,
  addNote,
  addSetting,
  addText,
  type ButtonSpec,
} from "./controls.ts";
import { addFolder, withPath } from "./labels.ts";
import { flowKinds } from "./scene.ts";

const MAX_PATHS_LISTED = 30;

export function addWorldFolder(gui: GUI, { sandbox, scenes }: Page): void {
  const signature = (): string =>
    `${sandbox.loads} ${unitOf(sandbox.settings)} ${entitiesById(sandbox.world, "paths").ids} ${entitiesById(sandbox.world, "flows").ids} ${flowKinds(sandbox)}`;
  addLiveFolder(gui, "World", signature, (folder) => {
    for (const key of ["width", "height", "border", "dt", "neighborCap"])
      addSetting(folder, sandbox, ["world", key]);
    const unit = addText(
      folder,
      "unit",
      () => unitOf(sandbox.settings),
      (text) => sandbox.set("unit", "world.unit", text || undefined),
    );
    withPath(unit, ["world", "unit"]);
    const help = "Restarts with this seed. One scene and one seed always give one result.";
    addControl(folder, {
      label: "seed",
      path: () => ["seed"],
      parameter: { default: 1, integer: true, slider: [1, 200], help },
      get: () => sandbox.settings.seed,
      set: async (seed, _, isFinal) => isFinal && scenes.restart(Number(seed)),
    });
    addButtons(folder, ["Reseed and restart", () => scenes.restart(1 + Math.floor(Math.random() * 9999))]);

    const clear = (what: string, kinds: readonly Kind[]): void =>
      sandbox.attempt(`clear ${what}`, (transaction) => {
        for (const kind of kinds) removeAll(transaction, kind);
      });
    const clearing = (kind: Kind): ButtonSpec => [`Clear ${kind}`, () => clear(kind, [kind])];
    addButtons(folder, clearing("agents"), clearing("obstacles"));
    addButtons(folder, clearing("targets"), clearing("emitters"));
    addButtons(folder, clearing("zones"), clearing("paths"));
    const everything = "Agents, obstacles, zones, targets, paths, flows and emitters.";
    addButtons(folder, ["Clear everything", () => clear("everything", KINDS), everything]);

    addNote(folder, () => "Add a flow for agents to follow:");
    addButtons(
      folder,
      ...FLOW_KINDS.map(
        (kind): ButtonSpec => [kind, () => addFlow(sandbox, kind), "Add a flow: a wind or a current."],
      ),
    );
    for (const [index, kind] of flowKinds(sandbox).entries())
      addItem(folder, sandbox, "flows", index, `Flow ${index + 1}: ${kind}`);
    for (let index = 0; index < Math.min(countOf(sandbox.world, "paths"), MAX_PATHS_LISTED); index++)
      addItem(folder, sandbox, "paths", index, `Path ${index + 1}`);
  }).close();
}

function addFlow(sandbox: Sandbox, kind: FlowKind): void {
  const { world } = sandbox.settings;
  const size = Math.min(world.width, world.height);
  const fitted = {
    uniform: {},
    vortex: { x: world.width / 2, y: world.height / 2, radius: size / 4 },
    noise: { scale: size / 3 },
  }[kind];
  sandbox.add("add a flow", { flows: [{ kind, ...fitted }] });
}

function addItem(parent: GUI, sandbox: Sandbox, kind: Kind, index: number, title: string): void {
  const folder = addFolder(parent, title, title).close();
  const id = entitiesById(sandbox.world, kind).ids[index];
  for (const field of shownFields(sandbox, kind, id)) addField(folder, sandbox, kind, () => [id], field);
  const select = (): void => sandbox.selection.set({ [kind]: [id] });
  const drop = (): void =>
    sandbox.attempt(`remove ${title}`, (transaction) => remove(transaction, { [kind]: [id] }));
  addButtons(folder, ["Select", select, "To move, duplicate or copy it."], ["Remove", drop]);
}
