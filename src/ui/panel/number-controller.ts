import { Controller, type GUI } from "lil-gui";
import type { NumberParameter } from "../../ecs/parameters.ts";
import { clamp } from "../../math/plane.ts";
import { numberReader } from "../../scenes/obstacle-list/numbers.ts";
import { schemaOf, validate } from "../../scenes/validation.ts";
import { element } from "../dom.ts";
import { isTabbing } from "../input/focus.ts";
import type { Binding } from "../state/binding.ts";
import { ErrorLine } from "./error-line.ts";
import { accessibleName } from "./labels.ts";

const NOTCHES = 200;

/**
 * A slider with a field. lil-gui's own clamps what is typed to the slider and applies every keystroke;
 * here the slider is only a convenience, and an entry is checked whole, and refused where it was typed.
 */
export class NumberController extends Controller {
  private readonly slider = element("input", { type: "range", min: "0", max: String(NOTCHES) });
  private readonly field = element("input", { type: "text", inputMode: "decimal", spellcheck: false });
  private readonly errorLine = new ErrorLine(this.field);
  private range: [low: number, high: number];
  private rangeKey: unknown;
  private gesture: object | undefined;
  private pending = 0;

  constructor(
    parent: GUI,
    private readonly binding: Binding,
    private readonly parameter: NumberParameter,
  ) {
    super(parent, {}, binding.label, "number");
    const { slider, field } = this;
    this.range = this.chooseRange();
    slider.ariaLabel = accessibleName(parent, binding.fullLabel ?? binding.label);
    field.ariaLabel = `${slider.ariaLabel}, value`;
    field.autocomplete = "off";
    this.$widget.append(slider, field);
    this.domElement.append(this.errorLine.element);
    slider.oninput = () => {
      this.gesture ??= {};
      this.submit(this.valueAt(slider.valueAsNumber), this.gesture, false);
    };
    slider.onchange = () => {
      this.submit(this.valueAt(slider.valueAsNumber), this.gesture ?? {}, true);
      this.gesture = undefined;
    };
    field.onfocus = () => field.select();
    field.onchange = () => this.submitText(field.value.trim());
    field.onkeydown = ({ key }) => {
      if (key === "Escape") this.showValue(Number(binding.get()));
      if (key === "Escape" || (key === "Enter" && !isTabbing())) field.blur();
    };
    this.updateDisplay();
  }

  private chooseRange(): [low: number, high: number] {
    const { slider, max = Infinity } = this.parameter;
    const [low, high] = slider;
    const value = Number(this.binding.get());
    this.rangeKey = this.binding.centeredFor?.();
    if (!Number.isFinite(value) || value === 0 || this.binding.isCubic) return [low, high];
    // A scene in other units needs a slider in those units.
    const isOutOfScale = value > high || (low >= 0 && value < high / 100);
    if (value > 0 && (this.binding.centeredFor || isOutOfScale))
      return [Math.min(low, 0), Math.min(2 * value, max)];
    return [value < low ? Math.min(2 * value, 0) : low, high];
  }

  private valueAt(notch: number): number {
    const [low, high] = this.range;
    const share = Math.max(notch, this.parameter.positive && low <= 0 ? 1 : 0) / NOTCHES;
    const value = low + (high - low) * (this.binding.isCubic ? share ** 3 : share);
    const rounded = Number(value.toPrecision(this.binding.isCubic ? 2 : 3));
    return this.parameter.integer ? Math.round(rounded) : rounded;
  }

  private submitText(text: string): void {
    if ("unlimited" in this.parameter && /^(none|unlimited|inf(inity)?|∞)$/i.test(text))
      this.submit(Infinity, {}, true);
    else {
      // In a count, "100,000" has only one sensible reading.
      const value = numberReader(this.parameter.integer ? ["0.5"] : [])(text);
      this.submit(typeof value === "number" ? value : text, {}, true);
    }
  }

  private async submit(value: number | string, gesture: object, isFinal: boolean): Promise<void> {
    this.pending++;
    const isTaken = await this.errorLine.attempt(() => {
      if (value !== Infinity || !("unlimited" in this.parameter))
        validate(schemaOf(this.binding.label, this.parameter), value);
      this.showValue(Number(value));
      return this.binding.set(value, gesture, isFinal);
    });
    this.pending--;
    if (!isTaken) this.showValue(Number(this.binding.get()));
  }

  private showValue(value: number): void {
    const text =
      value === Infinity
        ? "none"
        : String(Math.abs(value) >= 1e4 ? Math.round(value) : Number(value.toPrecision(5)));
    if (this.field.value !== text) this.field.value = text;
    this.slider.ariaValueText = value === Infinity ? text : `${text} ${this.parameter.unit ?? ""}`.trim();
    const isOutside = Number.isFinite(value) && (value < this.range[0] || value > this.range[1]);
    if (!this.gesture && (isOutside || this.rangeKey !== this.binding.centeredFor?.()))
      this.range = this.chooseRange();
    const [low, high] = this.range;
    const share = clamp((value - low) / (high - low), 0, 1);
    // Several notches can stand for one value, and the arrow keys must be able to walk through them.
    if (!this.gesture && this.valueAt(this.slider.valueAsNumber) !== value)
      this.slider.valueAsNumber = Math.round(NOTCHES * (this.binding.isCubic ? Math.cbrt(share) : share));
    this.slider.style.setProperty("--share", `${(100 * this.slider.valueAsNumber) / NOTCHES}%`);
  }

  override updateDisplay(): this {
    if (!this.gesture && this.pending === 0 && document.activeElement !== this.field)
      this.showValue(Number(this.binding.get()));
    return this;
  }
}
