/** The tools that take one click, to give the selection a target, a leader or an agent to follow. */

import { Crosshair, Flag } from "lucide";
import { hasBit } from "../../components/behavior-mask.ts";
import { countOf } from "../../ecs/entities.ts";
import type { Kind } from "../../ecs/kinds.ts";
import { findLiving, idsOf } from "../../ecs/rows.ts";
import type { Transaction } from "../../simulation/edits/edits.ts";
import { add } from "../../simulation/edits/entity-edits.ts";
import { switchBehavior } from "../../simulation/edits/group-edits.ts";
import { update } from "../../simulation/edits/update.ts";
import { pickWithin } from "../state/picking.ts";
import type { Sandbox } from "../state/sandbox.ts";
import type { Link } from "../state/selection.ts";
import { REACH_PIXELS } from "./select.ts";
import type { Press, Tool } from "./tool.ts";

function idAt(sandbox: Sandbox, wanted: Kind, { point, device }: Press): number | undefined {
  return pickWithin(sandbox, point, 1.5 * REACH_PIXELS[device], wanted)?.id;
}

/** Those that have no behavior that heeds the link get `behavior`, or the link would do nothing. */
function link(transaction: Transaction, ids: number[], key: Link, id: number, behavior: string): void {
  const { world } = transaction;
  const bits = world.registry.behaviors.flatMap(({ follows }, bit) => (follows === key ? bit : []));
  const heedless = findLiving(world, "agents", ids).filter(
    (agent) => !bits.some((bit) => hasBit(world.BehaviorMask, agent, bit)),
  );
  update(transaction, "agents", ids, { [key]: id });
  switchBehavior(transaction, idsOf(world, heedless), behavior, true);
}

export const LINK_TOOLS: Record<Link, Tool> = {
  target: {
    name: "Pick a target",
    key: "T",
    icon: Crosshair,
    hint: "Click a target for the selection, or empty ground for a new one.",
    begin: (sandbox, press) => ({
      click() {
        const { agents } = sandbox.selection.ids;
        const hit = idAt(sandbox, "targets", press);
        sandbox.attempt("pick a target", (transaction) => {
          const id = hit ?? add(transaction, { targets: [press.point] }).targets[0];
          const hasObstacles = countOf(transaction.world, "obstacles") > 0;
          link(transaction, agents, "target", id, hasObstacles ? "navigate" : "arrive");
        });
      },
    }),
  },
  leader: {
    name: "Pick a leader",
    key: "T",
    icon: Flag,
    hint: "Click the agent that the selection is to follow.",
    begin(sandbox, press) {
      const leader = idAt(sandbox, "agents", press);
      return {
        click() {
          const followers = sandbox.selection.ids.agents.filter((id) => id !== leader);
          if (leader === undefined) sandbox.toasts.say("No agent is there, so no leader was picked.");
          else if (followers.length === 0) sandbox.toasts.say("An agent cannot follow itself.");
          else
            sandbox.attempt("pick a leader", (transaction) =>
              link(transaction, followers, "leader", leader, "followLeader"),
            );
        },
      };
    },
  },
};

export const FOLLOW_TOOL: Tool = {
  name: "Pick an agent to follow",
  key: "T",
  icon: Flag,
  hint: "Click the agent that the target is to go along with.",
  begin(sandbox, press) {
    const agent = idAt(sandbox, "agents", press);
    return {
      click() {
        if (agent === undefined) sandbox.toasts.say("No agent is there, so none was picked.");
        else sandbox.updateSelected("pick an agent", "targets", { agent }).catch(sandbox.toasts.fail);
      },
    };
  },
};
