import { withCommas } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";

/** Tells a program when its simulation has run into a limit, once each time. */
export class LimitNotices {
  private wasFull = false;
  private lackedMemory = false;
  private hadNegativeId = false;

  constructor(private readonly tell: (message: string) => void) {}

  noteKernelMemory(isLacking: boolean): void {
    const isNews = isLacking && !this.lackedMemory;
    this.lackedMemory = isLacking;
    if (isNews)
      this.tell(
        "There is no address space for the SIMD kernel's memory. Going on with the scalar kernel; the results are the same.",
      );
  }

  /** Only the first time, as a game may give it on each frame. */
  noteIds(ids: ArrayLike<number>): void {
    for (let index = 0; index < ids.length && !this.hadNegativeId; index++) {
      this.hadNegativeId = ids[index] < 0;
      if (this.hadNegativeId) this.tell(`An id is 0 or more, so ${ids[index]} was passed over.`);
    }
  }

  /** After a step in which emitters were due. */
  noteAgentCount(count: number): void {
    const isFull = count >= LIMITS.agents;
    if (isFull && !this.wasFull)
      this.tell(`The emitters have paused, at the limit of ${withCommas(LIMITS.agents)} agents.`);
    this.wasFull = isFull;
  }
}
