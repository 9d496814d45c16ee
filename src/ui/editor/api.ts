/** The plugin API's members, read from the library's own source, so that completion cannot drift from it. */

import parameters from "../../ecs/parameters.ts?raw";
import behavior from "../../plugins/behavior.ts?raw";
import component from "../../plugins/component.ts?raw";
import * as library from "../../plugins/library.ts";
import parallelWorld from "../../plugins/parallel-world.ts?raw";
import queries from "../../plugins/queries.ts?raw";
import system from "../../plugins/system.ts?raw";
import systemWorld from "../../plugins/system-world.ts?raw";
import agentView from "../../world/agent-view.ts?raw";
import force from "../../world/force.ts?raw";
import neighborView from "../../world/neighbor-view.ts?raw";

export interface Member {
  label: string;
  type: "method" | "property" | "function" | "constant";
  /** A method's parameters. */
  detail?: string;
  info?: string;
}

const SOURCE = [parameters, behavior, component, parallelWorld, queries, system, systemWorld]
  .concat(agentView, force, neighborView)
  .join("\n");
const MEMBER = /^(?: {2}\/\*\* (.*) \*\/\n)? {2}(?:readonly )?(\w+)\??(?:<\w+>)?(?:\((.*?)\))?[:(]/gm;

/** Those of some interfaces or classes, as the formatter lays them out. */
function membersOf(...names: string[]): Member[] {
  const members = names.flatMap((name) => {
    const body =
      new RegExp(`^(?:export )?(?:interface|class) ${name}\\b[^]*?^}`, "m").exec(SOURCE)?.[0] ?? "";
    return Array.from(body.matchAll(MEMBER), ([, info, label, takes]): Member => {
      if (takes === undefined) return { label, type: "property", info };
      const names = Array.from(takes.matchAll(/(\w+\??):/g), ([, each]) => each);
      return { label, type: "method", detail: `(${names.join(", ")})`, info };
    });
  });
  return [...new Map(members.map((member) => [member.label, member])).values()];
}

const FORCE_KEYS =
  /SteeringForce = Pick<Force, (.*?)>[^;]*?readonly (\w+)/s.exec(SOURCE)?.slice(1).join() ?? "";

export const API = {
  library: Object.entries(library).map(
    ([label, value]): Member => ({ label, type: typeof value === "function" ? "function" : "constant" }),
  ),
  agent: membersOf("SteeringAgent"),
  force: membersOf("Force").filter(({ label }) => FORCE_KEYS.includes(label) && label.length > 1),
  notes: membersOf("Notes"),
  neighbor: membersOf("Neighbor"),
  world: membersOf("ParallelWorld", "Queries", "SystemWorld"),
  defineBehavior: membersOf("BehaviorDefinition"),
  defineSystem: membersOf("ParallelSystemDefinition", "SystemDefinition"),
  defineComponent: membersOf("ComponentDefinition"),
  parameter: membersOf("Described", "ChoiceParameter", "NumberParameter"),
  Math: Object.getOwnPropertyNames(Math).map((label): Member => ({ label, type: "function" })),
};
