import { SceneError, show, unknownName } from "../ecs/errors.ts";
import { EVENT_TYPES, type Events, type StepEvent } from "../world/outcome.ts";

/** Who has asked for which events. */
export class Listeners {
  private readonly all = new Set<{ type: keyof Events; listener: (event: never) => void }>();

  get types(): (keyof Events)[] {
    return Array.from(this.all, ({ type }) => type);
  }

  add<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): () => void {
    if (!EVENT_TYPES.includes(type)) throw new SceneError(unknownName("event", String(type), EVENT_TYPES));
    if (typeof listener !== "function")
      throw new SceneError(`a listener must be a function, not ${show(listener)}`);
    const entry = { type, listener };
    this.all.add(entry);
    return () => void this.all.delete(entry);
  }

  /** A listener that throws does not keep the others from hearing. The first error is thrown at the end. */
  tell(events: readonly StepEvent[]): void {
    const errors: unknown[] = [];
    const listening = [...this.all];
    for (const { type, ...event } of events) {
      for (const entry of listening) {
        try {
          if (entry.type === type && this.all.has(entry)) entry.listener(event as never);
        } catch (error) {
          errors.push(error);
        }
      }
    }
    if (errors.length > 0) throw errors[0];
  }
}
