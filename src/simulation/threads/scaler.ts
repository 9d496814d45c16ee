/** Decides how many threads a simulation uses, and starts and stops the pool to suit. */

import type { Memory } from "../../ecs/arena.ts";
import { countOf } from "../../ecs/entities.ts";
import { messageOf } from "../../ecs/errors.ts";
import { LIMITS } from "../../ecs/limits.ts";
import type { MainWorld, Registry } from "../../world/world.ts";
import { whyNoThreads } from "./platform.ts";
import type { Pool } from "./pool.ts";

type ThreadCount = number | "auto";

export const MAX_THREADS = LIMITS.threads;
/** Below this many agents, a step is over before other threads are worth waking. */
export const THREADS_FROM = 6000;
/** Past this, the parts of a step that one thread does alone take most of the time. */
const MAX_AUTOMATIC_THREADS = 8;
/** A worker seldom collects its garbage, so it holds the address space of every memory that it was ever sent. */
const MEMORIES_FOR_A_POOL = 16;

interface Environment {
  /** The URL of the workers' script, if it is not in its usual place. */
  script?: string;
  /** How many threads there is address space for. */
  room?: number;
}

/** A pool, from the moment that it is asked for: its code is loaded only then. */
interface PoolRequest {
  readonly threads: number;
  readonly registry: Registry;
  pool?: Pool;
  isReady?: boolean;
}

export function tooManyThreads(wanted: number, room: number): string {
  return `There is no address space for ${wanted} threads. Going on with ${room}; the results are the same.`;
}

export class ThreadScaler {
  private request: PoolRequest | undefined;
  private started: Promise<void> | undefined;
  private failure: string | undefined;
  private hasNotedLimit = false;
  private memories = { seen: new WeakSet<Memory>(), count: 0 };

  constructor(
    public wanted: ThreadCount,
    readonly cores: number,
    readonly onNotice: (message: string) => void,
    private readonly environment: Environment = {},
  ) {}

  /** Why only one thread can run, whatever is wanted. */
  get whyAlone(): string | undefined {
    return this.failure ?? whyNoThreads();
  }

  private threadsFor(agents: number): number {
    if (this.whyAlone) return 1;
    const automatic = agents < THREADS_FROM ? 1 : Math.min(this.cores, MAX_AUTOMATIC_THREADS);
    const threads = this.wanted === "auto" ? automatic : this.wanted;
    const { room = Infinity } = this.environment;
    if (threads > room && !this.hasNotedLimit) {
      this.hasNotedLimit = true;
      this.onNotice(tooManyThreads(threads, room));
    }
    return Math.min(threads, room);
  }

  /** Call it between steps with the world's memory. Workers that have been through too many make way for new ones. */
  noteMemory(memory: Memory): void {
    if (!this.request || this.memories.seen.has(memory)) return;
    this.memories.seen.add(memory);
    if (++this.memories.count > MEMORIES_FOR_A_POOL) void this.stop();
  }

  /** The pool for the world's next step. While one is starting there is none, and nothing waits. */
  poolFor(world: MainWorld): Pool | undefined {
    const agents = countOf(world, "agents");
    const threads = this.threadsFor(agents);
    // A count that hovers at the threshold should not start and stop workers all the time.
    const mayLinger = threads === 1 && this.wanted === "auto" && agents > THREADS_FROM / 2;
    const isOutdated = this.request && this.request.registry !== world.registry;
    if (isOutdated || (threads !== (this.request?.threads ?? 1) && !mayLinger))
      this.replacePool(threads, world.registry);
    return this.request?.isReady && threads > 1 ? this.request.pool : undefined;
  }

  /** Resolves when `poolFor` will give what is wanted, or never can. */
  async start(world: MainWorld): Promise<void> {
    this.poolFor(world);
    await this.started;
  }

  private replacePool(threads: number, registry: Registry): void {
    void this.stop();
    if (threads === 1) return;
    this.request = { threads, registry };
    this.started = this.startPool(this.request).catch((error: unknown) => this.fail(messageOf(error)));
  }

  private async startPool(request: PoolRequest): Promise<void> {
    const { Pool } = await import("./pool.ts");
    if (this.request !== request) return;
    request.pool = new Pool(request.threads, request.registry, this.environment.script, (reason) =>
      this.fail(reason),
    );
    await request.pool.started;
    request.isReady = true;
  }

  private fail(reason: string): void {
    this.failure = `a worker thread failed (${reason})`;
    this.onNotice(`A worker thread failed (${reason}). Going on with one thread; the results are the same.`);
  }

  async stop(): Promise<void> {
    const pool = this.request?.pool;
    this.request = this.started = undefined;
    this.memories = { seen: new WeakSet(), count: 0 };
    await pool?.stop();
  }
}
