import { withCommas } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";

/** Tells a program when its simulation has run into a limit, once each time. */
export class LimitNotices {
  private wasFull = false;
  private lackedMemory = false;

  constructor(private readonly tell: (message: string) => void) {}

  noteKernelMemory(isLacking: boolean): void {
    const isNews = isLacking && !this.lackedMemory;
    this.lackedMemory = isLacking;
    if (isNews)
      this.tell(
        "There is no address space for the SIMD kernel's memory. Going on with the scalar kernel; the results are the same.",
      );
  }

  /** After a step in which emitters were due. */
  noteAgentCount(count: number): void {
    const isFull = count >= LIMITS.agents;
    if (isFull && !this.wasFull)
      this.tell(`The emitters have paused, at the limit of ${withCommas(LIMITS.agents)} agents.`);
    this.wasFull = isFull;
  }
}
