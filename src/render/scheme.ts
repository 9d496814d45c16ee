/** The colors of one view, in its theme. It is replaced and never changed. */
import { type Theme, themedColor } from "./colors.ts";

export class Scheme {
  private readonly known = new Map<number, number>();

  constructor(readonly theme: Theme = "dark") {}

  /** `themedColor`, remembered, since it is asked for every agent. */
  color(color: number): number {
    let themed = this.known.get(color);
    if (themed === undefined) {
      themed = themedColor(color, this.theme);
      this.known.set(color, themed);
    }
    return themed;
  }
}
