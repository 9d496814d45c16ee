import { raycast, route, within } from "../plugins/queries.ts";
import { push } from "./edits/entity-edits.ts";
import { LimitNotices } from "./limit-notices.ts";
import { DisposedError, StepCalls } from "./stepping/step-calls.ts";
/** A running simulation. The library shows only its `Simulation` side; the page uses the rest too. */

import type { ComponentHandle } from "../ecs/component.ts";
import { countOf, kindOf } from "../ecs/entities.ts";
import { SceneError, show } from "../ecs/errors.ts";
import type { Kind } from "../ecs/kinds.ts";
import type { Kernel, KernelName } from "../kernel/kernel.ts";
import { scalarKernel } from "../kernel/scalar.ts";
import type { PointLike, QueryFilter, RayFilter, RayHit, RouteOptions } from "../plugins/queries.ts";
import { entityWithId } from "../plugins/system-world.ts";
import type { SavedScene, SceneEntities } from "../scenes/scene.ts";
import type { Route } from "../space/queries/find-route.ts";
import type { Events } from "../world/outcome.ts";
import type { MainWorld } from "../world/world.ts";
import { EcsAccess } from "./bitecs/access.ts";
import { refreshMemory, refreshScenery, releaseUnused } from "./derived/refresh.ts";
import { type Edit, type Editor, type Transaction, transact } from "./edits/edits.ts";
import { type AddedIds, add, type IdLists, remove } from "./edits/entity-edits.ts";
import { set } from "./edits/settings-edits.ts";
import { type Changes, update } from "./edits/update.ts";
import { Listeners } from "./listeners.ts";
import { type AgentColumns, agentColumns } from "./reports/agent-columns.ts";
import { snapshot } from "./reports/snapshot.ts";
import { measure, type Stats } from "./reports/statistics.ts";
import type { Simulation } from "./simulation.ts";
import { Stepper } from "./stepping/stepper.ts";
import type { Work } from "./stepping/work.ts";
import type { ThreadScaler } from "./threads/scaler.ts";
import { findWarnings } from "./warnings/index.ts";

/** Follows a simulation, as the page's history does. */
export interface Journal {
  /** Called before an edit, and `edited` after it unless it was refused. */
  editing(): void;
  edited(transaction: Transaction): void;
  /** The last part of each step. */
  stepped(): Work;
}

export class Engine implements Simulation {
  stepper: Stepper;
  /** Playback speed. It is kept apart from the settings so that changing it is not an edit. */
  timeScale: number;
  journal: Journal | undefined;
  /** Slow reading of the world after each step, which counts as part of that step so that nothing can edit it. */
  review: (() => Work) | undefined;
  /** Called between steps, whoever is taking them: the one moment when a slow simulation can be drawn or edited. */
  afterStep: (() => void) | undefined;
  /** Goes up whenever the world has changed. */
  version = 0;
  /** While going system by system: the last one that ran. */
  pausedAfter: string | undefined;
  /** True while the step under way has been counted, and only the journal or the review is still at work. */
  isFinishing = false;
  isDisposed = false;

  readonly access = new EcsAccess(this);
  readonly calls = new StepCalls(this);

  private pendingStep: Work | undefined;
  private kernelWhenDisposed: KernelName | undefined;
  private readonly listeners = new Listeners();
  private readonly notices = new LimitNotices((message) => this.scaler.onNotice(message));

  constructor(
    public world: MainWorld,
    private readonly firstKernel: Kernel,
    readonly scaler: ThreadScaler,
  ) {
    world.kernel = firstKernel;
    this.settleMemory();
    this.stepper = new Stepper(world);
    this.timeScale = world.settings.world.timeScale;
  }

  /** Swaps in another world. */
  adopt(world: MainWorld): void {
    this.finishStep();
    world.kernel = this.world.wasRefusedKernelMemory ? this.firstKernel : this.world.kernel;
    this.world = world;
    this.settleMemory();
    this.stepper = new Stepper(world);
    this.timeScale = world.settings.world.timeScale;
    this.scaler.poolFor(world);
    this.version++;
  }

  private settleMemory(): void {
    refreshMemory(this.world);
    this.notices.noteKernelMemory(this.world.wasRefusedKernelMemory && this.firstKernel.name === "simd");
  }

  get kernel(): KernelName {
    return this.kernelWhenDisposed ?? this.world.kernel.name;
  }

  get threads(): number {
    const { pool } = this.stepper;
    return pool && !pool.failure ? pool.threads : 1;
  }

  get time(): number {
    this.finishStep();
    return this.world.time;
  }

  get isMidStep(): boolean {
    return this.pendingStep !== undefined;
  }

  /** Starts the threads that the scene calls for, and waits for them. */
  async startThreads(): Promise<void> {
    await this.scaler.start(this.world);
    if (!this.pendingStep) this.choosePool();
  }

  private choosePool(): void {
    this.stepper.pool = this.scaler.poolFor(this.world);
  }

  /**
   * Works on the step under way, or on a new one, until `deadline` on the `performance.now` clock.
   * True if it finished the step or, `bySystem`, one system.
   */
  work(deadline: number, bySystem = false, isAlone = false): boolean {
    this.checkIsFree();
    if (!this.pendingStep) {
      this.takeUpWrites();
      this.access.adoptDefinitions();
      this.settleMemory();
      this.scaler.noteMemory(this.world.memory);
      if (isAlone) this.stepper.pool = undefined;
      else this.choosePool();
      this.world.awaitedEvents = this.listeners.types;
    }
    // Put aside while it runs, so that a step that throws is dropped.
    const pendingStep = this.pendingStep ?? this.runStep(bySystem);
    this.pendingStep = this.pausedAfter = undefined;
    for (let progress = pendingStep.next(); !progress.done; progress = pendingStep.next()) {
      const hasFinishedSystem = bySystem && progress.value !== undefined;
      if (!hasFinishedSystem && performance.now() < deadline) continue;
      this.pendingStep = pendingStep;
      if (hasFinishedSystem) {
        this.pausedAfter = progress.value;
        this.version++;
      }
      return hasFinishedSystem;
    }
    const { events, emissions } = this.world.outcome;
    this.afterStep?.();
    if (emissions.length > 0) this.notices.noteAgentCount(countOf(this.world, "agents"));
    if (events) this.listeners.tell(events);
    this.access.throwObserversError();
    return true;
  }

  private *runStep(bySystem: boolean): Work {
    try {
      yield* this.stepper.step(bySystem);
      this.version++;
      this.isFinishing = true;
      if (this.journal) yield* this.journal.stepped();
      if (this.review) yield* this.review();
    } finally {
      this.isFinishing = false;
      this.access.watch();
    }
  }

  on<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): () => void {
    return this.listeners.add(type, listener);
  }

  /** Whatever reads or edits the world needs it whole, so a step under way is finished first. */
  finishStep(): void {
    if (this.pendingStep) this.work(Infinity);
  }

  step(count = 1): Promise<void> {
    return this.calls.step(count);
  }

  stepSync(count = 1): void {
    this.calls.stepSync(count);
  }

  advance(seconds: number): Promise<number> {
    return this.calls.advance(seconds);
  }

  advanceSync(seconds: number): number {
    return this.calls.advanceSync(seconds);
  }

  stats(): Stats {
    this.settle();
    return measure(this.world);
  }

  snapshot(): SavedScene {
    this.settle();
    const scene = snapshot(this.world);
    scene.world.timeScale = this.timeScale;
    return scene;
  }

  agents(progress = 1): AgentColumns {
    if (typeof progress !== "number" || !(progress >= 0 && progress <= 1))
      throw new SceneError(`the progress must be a number from 0 to 1, not ${show(progress)}`);
    this.finishStep();
    return agentColumns(this.world, progress);
  }

  raycast(from: PointLike, to: PointLike, filter?: RayFilter): RayHit | undefined {
    return raycast(this.forQueries(), from, to, filter);
  }

  within(point: PointLike, radius: number, filter?: QueryFilter): number[] {
    return within(this.forQueries(), point, radius, filter);
  }

  route(from: PointLike, to: PointLike, options?: RouteOptions): Route | undefined {
    return route(this.forQueries(), from, to, options);
  }

  private forQueries(): MainWorld {
    this.settle();
    refreshScenery(this.world);
    return this.world;
  }

  warnings(): string[] {
    this.settle();
    return findWarnings(this.world).map(({ message }) => message);
  }

  get ecs(): object {
    return this.access.open().ecs;
  }

  entity(id: number, kind: Kind = "agents"): number | undefined {
    return entityWithId(this.access.open(), id, kind);
  }

  id(entity: number): number | undefined {
    return kindOf(this.access.open(), entity) && this.world.Id.value[entity];
  }

  store<Columns>(component: ComponentHandle<Columns>): Columns {
    return this.access.store(component);
  }

  /** What the program has written to the stores becomes an edit, so that it is checked and all keeps up with it. */
  private takeUpWrites(): void {
    const edits = this.isDisposed ? [] : this.access.takeWrites();
    if (edits.length > 0) this.transact((transaction) => edits.map((edit) => transaction.apply(edit)));
  }

  private settle(): void {
    this.finishStep();
    this.takeUpWrites();
  }

  /** Makes some edits, all or none. */
  edit<Result>(change: Editor<Result>): Result {
    this.checkIsFree();
    this.settle();
    this.access.adoptDefinitions();
    return this.transact(change);
  }

  private transact<Result>(change: Editor<Result>): Result {
    this.journal?.editing();
    let edits: readonly Edit[] | undefined;
    try {
      const [transaction, result] = transact(this.world, change);
      this.version++;
      edits = transaction.edits;
      this.journal?.edited(transaction);
      this.access.throwObserversError();
      return result;
    } finally {
      this.access.watch(edits);
    }
  }

  add(entities: SceneEntities): AddedIds {
    return this.edit((transaction) => add(transaction, entities));
  }

  remove(ids: IdLists): void {
    this.edit((transaction) => remove(transaction, ids));
    for (const list of Object.values(ids)) this.notices.noteIds(list ?? []);
  }

  update<K extends Kind>(kind: K, ids: ArrayLike<number>, changes: Changes[K]): void {
    this.edit((transaction) => update(transaction, kind, ids, changes));
    this.notices.noteIds(ids);
  }

  push(ids: ArrayLike<number>, x: number, y: number): void {
    this.edit((transaction) => push(transaction, ids, x, y));
  }

  set(path: string, value: unknown): void {
    this.edit((transaction) => set(transaction, path, value));
    if (path === "world" || path === "world.timeScale") this.timeScale = this.world.settings.world.timeScale;
  }

  async dispose(): Promise<void> {
    if (!this.isDisposed) this.finishStep();
    this.isDisposed = true;
    await this.scaler.stop();
    // The state can still be read, from a plain buffer.
    this.kernelWhenDisposed = this.kernel;
    this.world.kernel = scalarKernel;
    refreshMemory(this.world);
    this.world.scratch = [];
    releaseUnused(this.world, new Set());
  }

  checkIsFree(): void {
    if (this.world.mirror?.isNotifying)
      throw new SceneError(
        "a bitECS observer cannot step or edit the simulation that called it. A listener for its events can.",
      );
    if (this.isDisposed) throw new DisposedError("This simulation has been disposed.");
  }
}
