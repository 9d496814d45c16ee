/** The library's view of a simulation. docs/library.md is its manual. */

import type { ComponentHandle } from "../ecs/component.ts";
import type { Kind } from "../ecs/kinds.ts";
import type { Queries } from "../plugins/queries.ts";
import type { SavedScene, SceneEntities } from "../scenes/scene.ts";
import type { Events } from "../world/outcome.ts";
import type { AddedIds, IdLists } from "./edits/entity-edits.ts";
import type { Changes } from "./edits/update.ts";
import type { AgentColumns } from "./reports/agent-columns.ts";
import type { Stats } from "./reports/statistics.ts";

export interface SimulationOptions {
  /** Counts the calling thread. Default "auto": one for a small scene, else one for each core. */
  threads?: number | "auto";
  /** Default "simd", which falls back to "scalar" with a notice where it cannot run. The results are the same. */
  kernel?: "simd" | "scalar";
  /** Told when the simulation goes on in a lesser way, as after losing a worker. Default: `console.warn`. */
  onNotice?: (message: string) => void;
  /** Modules to load first: URLs or, in Node, paths. Each runs once, and what it defines holds for the whole program. */
  plugins?: readonly (string | URL)[];
  /** Where a bundle of `parvi/worker` is: a URL or, in Node, a path. Vite and webpack find it by themselves. */
  worker?: string | URL;
  /**
   * What may be compiled at run time, to suit a content security policy. Default true. "wasm": no `new Function`.
   * False: no WebAssembly either. The strictest so far holds for the whole program, and the results are the same.
   */
  eval?: boolean | "wasm";
}

/** A method that is given bad input throws a `SceneError` and changes nothing. */
export interface Simulation extends Queries {
  /** The kernel and the number of threads in use, which can be less than was asked for. */
  readonly kernel: "simd" | "scalar";
  readonly threads: number;
  /** Simulated seconds so far. */
  readonly time: number;

  /** The bitECS world that holds every agent and all the scenery, for bitECS's own functions. */
  readonly ecs: object;
  /** The entity of an agent, or of another kind, which holds while that lives. Undefined if none has the id. */
  entity(id: number, kind?: Kind): number | undefined;
  /** Undefined for an entity that is not Parvi's. */
  id(entity: number): number | undefined;
  /** A component's typed arrays, indexed by entity, to read and write. Ask again after a step or an edit. */
  store<Columns>(component: ComponentHandle<Columns>): Columns;
  /** Advances by whole steps, 1 by default, and lets other events run meanwhile. */
  step(count?: number): Promise<void>;
  /** For a game loop: takes the steps that this much real time calls for, and gives the `progress` for `render`. */
  advance(seconds: number): Promise<number>;
  /** The same two, done on return and on the calling thread alone. */
  stepSync(count?: number): void;
  advanceSync(seconds: number): number;
  /** Calls `listener` after each step, for each such event in it. Returns the function that stops that. */
  on<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): () => void;
  stats(): Stats;
  /** A scene that goes on exactly from here. */
  snapshot(): SavedScene;
  /** With the `progress` that `advance` gives, places and headings are that far along the last step. */
  agents(progress?: number): AgentColumns;
  /** One sentence for each setting that can have no effect as things now stand. */
  warnings(): string[];

  /** Adds entities, written as in a scene, and returns their ids. */
  add(entities: SceneEntities): AddedIds;
  /** Removes entities by id. Those already gone are passed over. */
  remove(ids: IdLists): void;
  /** Gives the same new values to each of these entities. */
  update<K extends Kind>(kind: K, ids: ArrayLike<number>, changes: Changes[K]): void;
  /** Adds an impulse, which may take them past `maxSpeed`, dies away, and stops at obstacles. */
  push(ids: ArrayLike<number>, x: number, y: number): void;
  /** Changes one setting, such as `species.boid.maxSpeed` or `world.border`. */
  set(path: string, value: unknown): void;

  /** Stops the threads and gives up the kernel's memory. The last state can still be read. */
  dispose(): Promise<void>;
}
