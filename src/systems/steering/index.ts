/** The built-in behaviors, in the order that their forces are added in. */

import type { Behavior } from "../../world/world.ts";
import { alignment } from "./alignment.ts";
import { arrive } from "./arrive.ts";
import { avoidCollisions } from "./avoid-collisions.ts";
import { avoidObstacles } from "./avoid-obstacles.ts";
import { chase } from "./chase.ts";
import { cohesion } from "./cohesion.ts";
import { contain } from "./contain.ts";
import { escapePredators } from "./escape.ts";
import { evade } from "./evade.ts";
import { flee } from "./flee.ts";
import { followFlow } from "./follow-flow.ts";
import { followLeader } from "./follow-leader.ts";
import { followPath } from "./follow-path.ts";
import { followWall } from "./follow-wall.ts";
import { headway } from "./headway.ts";
import { hide } from "./hide.ts";
import { interpose } from "./interpose.ts";
import { navigate } from "./navigate.ts";
import { offsetPursuit } from "./offset-pursuit.ts";
import { pursue } from "./pursue.ts";
import { seek } from "./seek.ts";
import { separation } from "./separation.ts";
import { vicsek } from "./vicsek.ts";
import { wander } from "./wander.ts";

/** No user's behavior can take the name of one of these. */
export const RESERVED_BEHAVIORS = [
  separation,
  alignment,
  cohesion,
  wander,
  seek,
  flee,
  arrive,
  avoidObstacles,
  contain,
  escapePredators,
  evade,
  hide,
  chase,
  pursue,
  interpose,
  avoidCollisions,
  followPath,
  followWall,
  followFlow,
  followLeader,
  offsetPursuit,
  vicsek,
] as const;

export const BEHAVIORS: readonly Behavior[] = [...RESERVED_BEHAVIORS, navigate, headway];
