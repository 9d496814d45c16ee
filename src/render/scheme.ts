/** The colors of one view, from its theme and its scene's look. It is replaced and never changed. */
import type { Look } from "../settings/settings.ts";
import { alongRamp, STAGE, type Theme, themedColor } from "./colors.ts";
import { BACKDROPS, type BackdropColors, MATERIALS, type Material } from "./looks.ts";

export class Scheme {
  readonly look: Required<Look>;
  /** Each is undefined where the look is plain. */
  readonly backdrop: BackdropColors | undefined;
  readonly material: Material | undefined;
  private readonly known = new Map<number, number>();

  constructor(
    readonly theme: Theme = "dark",
    { backdrop = "plain", obstacles = "plain", zones = "plain" }: Look = {},
  ) {
    this.look = { backdrop, obstacles, zones };
    this.backdrop = backdrop === "plain" ? undefined : BACKDROPS[backdrop][theme];
    this.material = obstacles === "plain" ? undefined : MATERIALS[obstacles][theme];
    if (!this.backdrop) return;
    const { floor, outside, edge } = this.backdrop;
    this.known.set(STAGE.floor, alongRamp(floor, 0.5)).set(STAGE.outside, outside).set(STAGE.edge, edge);
  }

  /** This one if it is for that theme and look already, so that what was drawn with it can stay. */
  with(theme: Theme, look: Look = {}): Scheme {
    const isSame = (key: keyof Look): boolean => (look[key] ?? "plain") === this.look[key];
    const fits = theme === this.theme && isSame("backdrop") && isSame("obstacles") && isSame("zones");
    return fits ? this : new Scheme(theme, look);
  }

  /** `themedColor`, but for the backdrop's own floor and edge. It is remembered, since every agent asks. */
  color(color: number): number {
    let themed = this.known.get(color);
    if (themed === undefined) {
      themed = themedColor(color, this.theme);
      this.known.set(color, themed);
    }
    return themed;
  }
}
