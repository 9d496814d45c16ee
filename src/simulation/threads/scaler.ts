/** Decides how many threads a simulation uses, and starts and stops the pool to suit. */

import type { Memory } from "../../ecs/arena.ts";
import { countOf } from "../../ecs/entities.ts";
import { LIMITS } from "../../ecs/limits.ts";
import type { MainWorld, Registry } from "../../world/world.ts";
import { whyNoThreads } from "./platform.ts";
import { Pool } from "./pool.ts";

export type ThreadCount = number | "auto";

export const MAX_THREADS = LIMITS.threads;
/** Below this many agents, a step is over before other threads are worth waking. */
export const THREADS_FROM = 6000;
/** Past this, the parts of a step that one thread does alone take most of the time. */
const MAX_AUTOMATIC_THREADS = 8;
/** A worker seldom collects its garbage, so it holds the address space of every memory that it was ever sent. */
const MEMORIES_FOR_A_POOL = 16;

interface Site {
  /** The URL of the workers' script, if it is not in its usual place. */
  script?: string;
  /** How many threads there is address space for. */
  room?: number;
}

export function tooManyThreads(wanted: number, room: number): string {
  return `There is no address space for ${wanted} threads. Going on with ${room}; the results are the same.`;
}

export class ThreadScaler {
  private pool: Pool | undefined;
  private isReady = false;
  private failure: string | undefined;
  private wasCramped = false;
  private memories = { seen: new WeakSet<Memory>(), count: 0 };

  constructor(
    public wanted: ThreadCount,
    readonly cores: number,
    readonly onNotice: (message: string) => void,
    private readonly site: Site = {},
  ) {}

  /** Why only one thread can run, whatever is wanted. */
  get whyAlone(): string | undefined {
    return this.failure ?? whyNoThreads();
  }

  private threadsFor(agents: number): number {
    if (this.whyAlone) return 1;
    const automatic = agents < THREADS_FROM ? 1 : Math.min(this.cores, MAX_AUTOMATIC_THREADS);
    const threads = this.wanted === "auto" ? automatic : this.wanted;
    const { room = Infinity } = this.site;
    if (threads > room && !this.wasCramped) {
      this.wasCramped = true;
      this.onNotice(tooManyThreads(threads, room));
    }
    return Math.min(threads, room);
  }

  /** Call it between steps with the world's memory. Workers that have been through too many make way for new ones. */
  noteMemory(memory: Memory): void {
    if (!this.pool || this.memories.seen.has(memory)) return;
    this.memories.seen.add(memory);
    if (++this.memories.count > MEMORIES_FOR_A_POOL) void this.stop();
  }

  /** The pool for the world's next step. While one is starting there is none, and nothing waits. */
  poolFor(world: MainWorld): Pool | undefined {
    const agents = countOf(world, "agents");
    const threads = this.threadsFor(agents);
    // A count that hovers at the threshold should not start and stop workers all the time.
    const mayLinger = threads === 1 && this.wanted === "auto" && agents > THREADS_FROM / 2;
    const isOutdated = this.pool && this.pool.registry !== world.registry;
    if (isOutdated || (threads !== (this.pool?.threads ?? 1) && !mayLinger))
      this.replacePool(threads, world.registry);
    return this.isReady && threads > 1 ? this.pool : undefined;
  }

  /** Resolves when `poolFor` will give what is wanted, or never can. */
  async start(world: MainWorld): Promise<void> {
    this.poolFor(world);
    await this.pool?.started;
  }

  private replacePool(threads: number, registry: Registry): void {
    void this.stop();
    if (threads === 1) return;
    const pool = new Pool(threads, registry, this.site.script, (reason) => {
      this.failure = `a worker thread failed (${reason})`;
      this.onNotice(
        `A worker thread failed (${reason}). Going on with one thread; the results are the same.`,
      );
    });
    this.pool = pool;
    void pool.started.then(() => {
      if (this.pool === pool) this.isReady = true;
    });
  }

  async stop(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    this.isReady = false;
    this.memories = { seen: new WeakSet(), count: 0 };
    await pool?.stop();
  }
}
