/**
 * What guarded code calls as it runs: `instrument.ts` puts the calls in. The text of `createGuard` is itself put in a
 * module that any thread can load, so it must use nothing from outside itself.
 */

type Library = Record<string, unknown>;
type Callback = (...values: never[]) => unknown;

export interface Guard {
  /** The last line that gave a force, returned what may be meant as one, or stored a number that is not finite. */
  suspect: number;
  /** Milliseconds that the code has been running for. A loop notes this as it begins. */
  spent: number;
  /** Each turn of a loop. `turns` is Infinity for one that has no test. */
  loop(line: number, since: number, turns: number): void;
  /** Each call of a function. */
  call(line: number): void;
  /** Each `catch`, which must not keep stopped code going. */
  caught(): void;
  waiting<Value>(line: number, value: Value): Value;
  storing<Value>(line: number, value: Value): Value;
  forcing<Value>(line: number, value: Value): Value;
  load(library: Library, importCode: () => Promise<{ default?: unknown }>): Promise<void>;
}

/** `file` is the code's name in a stack trace. `share` hands the guarded library to its imports. */
export function createGuard(file: string, share: (library: Library) => void): Guard {
  const LIMIT_MS = 1000;
  /** A system's walk over its entities may take this much longer for each. */
  const MS_AN_ENTITY = 0.2;
  /** Calls of `steer` that take longer than this add up, since thousands of them run without a break. */
  const MS_A_STEER = 10;
  /** So that a loop is blamed before the functions that it calls. */
  const GRACE_MS = 300;
  /** A longer gap is the machine's doing, such as sleep. */
  const MAX_GAP_MS = 250;
  const TICKS_A_READING = 64;

  let ticks = TICKS_A_READING;
  let readAt = 0;
  let entities = 0;
  let busyLine = 0;
  let stop: Error | undefined;
  let stoppedAt = 0;
  let onWait = (_line: number): void => {};

  const located = (line: number, text: string, cause?: unknown): Error =>
    Object.assign(new Error(line ? `line ${line}: ${text}` : text, { cause }), { line });

  const locate = (error: unknown): Error => {
    if (stop) return stop;
    if (!(error instanceof Error)) return located(busyLine, `it threw ${String(error)}`);
    const line = Number(error.stack?.split(`${file}:`)[1]?.match(/^\d+/)?.[0] ?? busyLine);
    const isOverflow = /call stack|too much recursion/i.test(error.message);
    return located(line, isOverflow ? "this function calls itself without end" : error.message, error);
  };

  const halt = (line: number, text: string): Error => {
    stop ??= located(line, text);
    stoppedAt = performance.now();
    ticks = 0;
    return stop;
  };

  const readClock = (): void => {
    if (stop) throw stop;
    const now = performance.now();
    const gap = readAt && now - readAt;
    readAt = now;
    guard.spent += Math.min(gap, MAX_GAP_MS);
    ticks = gap > MAX_GAP_MS / 10 ? 0 : TICKS_A_READING;
  };

  const enter = (count: number, credit: number): void => {
    // Threads try a failed stage again, which should not take another second each time.
    if (stop && performance.now() - stoppedAt < LIMIT_MS) throw stop;
    if (stop) guard.spent = 0;
    stop = undefined;
    entities = count;
    readAt = guard.suspect = 0;
    guard.spent = Math.max(guard.spent - credit, 0);
  };

  const isVector = (value: unknown): boolean =>
    typeof (Array.isArray(value) ? value[0] : (value as { x?: unknown }).x) === "number";

  const guardSteer =
    (steer: Callback) =>
    (agent: never, parameters: never, force: { x: number; y: number }): void => {
      enter(0, MS_A_STEER);
      let result: unknown;
      try {
        result = steer(agent, parameters, force as never);
      } catch (error) {
        throw locate(error);
      }
      if (stop) throw stop;
      if (result && force.x === 0 && force.y === 0 && isVector(result) && result !== force)
        throw located(
          guard.suspect || busyLine,
          "what steer returns is not used. Call force.steer(x, y) in its place.",
        );
      if (!(Math.abs(force.x) + Math.abs(force.y) < 1e100))
        throw located(
          guard.suspect || busyLine,
          `the force (${force.x}, ${force.y}) is not finite. Look for a division by 0, or a misspelled name.`,
        );
    };

  const guardRun =
    (run: Callback) =>
    (world: never, list: ArrayLike<number>, parameters: never): void => {
      enter(list.length, Infinity);
      try {
        run(world, list as never, parameters);
      } catch (error) {
        throw locate(error);
      } finally {
        guard.spent = 0;
      }
      if (stop) throw stop;
    };

  const guard: Guard = {
    suspect: 0,
    spent: 0,
    loop(line, since, turns) {
      busyLine = line;
      if (--ticks <= 0) readClock();
      // Each loop goes by its own age, so the blame falls on the innermost one that does not end.
      const age = guard.spent - since;
      if (age > LIMIT_MS && (turns > entities || age > LIMIT_MS + entities * MS_AN_ENTITY))
        throw halt(line, "this loop does not end, so it was stopped");
    },
    call(line) {
      busyLine = line;
      if (--ticks <= 0) readClock();
      if (guard.spent > LIMIT_MS + GRACE_MS + entities * MS_AN_ENTITY)
        throw halt(line, "this function takes too long, so it was stopped");
    },
    caught() {
      if (stop) throw stop;
    },
    waiting(line, value) {
      onWait(line);
      return value;
    },
    storing(line, value) {
      if (value === undefined || (typeof value === "number" && !Number.isFinite(value))) guard.suspect = line;
      return value;
    },
    forcing(line, value) {
      guard.suspect = line;
      return value;
    },
    async load(library, importCode) {
      let isLoading = true;
      const define =
        (name: string, key?: string, wrap?: (callback: Callback) => Callback) =>
        (definition: Library): unknown => {
          if (stop || !isLoading) throw stop ?? new Error(`${name} works only while the code loads`);
          const callback = key && definition?.[key];
          return (library[name] as (definition: unknown) => unknown)(
            key && typeof callback === "function"
              ? { ...definition, [key]: wrap?.(callback as Callback) }
              : definition,
          );
        };
      const guarded = {
        ...library,
        defineBehavior: define("defineBehavior", "steer", guardSteer),
        defineSystem: define("defineSystem", "run", guardRun),
        defineComponent: define("defineComponent"),
      };
      share(guarded);

      let timer: ReturnType<typeof setTimeout> | undefined;
      const overdue = new Promise<never>((_, reject) => {
        let waitingLine = 0;
        onWait = (line) => {
          waitingLine = line;
          timer ??= setTimeout(
            () => reject(halt(waitingLine, "this waits for something that does not come, so it was stopped")),
            LIMIT_MS + GRACE_MS,
          );
        };
      });
      const start = async (): Promise<void> => {
        const { default: main } = await importCode();
        if (main !== undefined && typeof main !== "function")
          throw new Error("the default export must be a function that takes the library");
        const result = main?.(guarded);
        if (!timer) onWait(busyLine);
        await result;
        guard.caught();
      };
      try {
        await Promise.race([start(), overdue]);
      } catch (error) {
        throw locate(error);
      } finally {
        clearTimeout(timer);
        onWait = () => {};
        isLoading = false;
        guard.spent = 0;
      }
    },
  };
  return guard;
}
