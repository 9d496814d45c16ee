/**
 * Schemas that check a value, fill in its defaults, and spell themselves as JSON Schema. Every page that runs a
 * simulation loads this, so it is small and needs no `eval`.
 */
import { type Place, show, unknownName } from "../ecs/errors.ts";

export interface Issue {
  message: string;
  place: (string | number)[];
  /** With a "type" fault, the value is not of this schema's kind at all. */
  fault: "type" | "value" | "unknownKey";
}

/** Returns the value with its defaults, which means nothing if it has added to `issues`. */
type Read<Value> = (input: unknown, issues: Issue[]) => Value;
/** JSON Schema's keywords, with a `Schema` wherever one nests. */
type Keywords = Readonly<Record<string, unknown>>;

export type Shape = Record<string, Schema>;
export type Infer<Of> = Of extends Schema<infer Value> ? Value : never;
type OptionalKeys<Of> = { [Key in keyof Of]: undefined extends Infer<Of[Key]> ? Key : never }[keyof Of];
type InferShape<Of> = { [Key in Exclude<keyof Of, OptionalKeys<Of>>]: Infer<Of[Key]> } & {
  [Key in OptionalKeys<Of>]?: Infer<Of[Key]>;
};

export class Schema<Value = unknown> {
  constructor(
    readonly read: Read<Value>,
    readonly keywords: Keywords = {},
    readonly isRequired = true,
  ) {}

  toJSON(): Keywords {
    return this.keywords;
  }

  accepts(input: unknown): boolean {
    const issues: Issue[] = [];
    this.read(input, issues);
    return issues.length === 0;
  }

  describe(description?: string): Schema<Value> {
    return new Schema(this.read, { ...this.keywords, description }, this.isRequired);
  }

  optional(): Schema<Value | undefined> {
    if (!this.isRequired) return this;
    return new Schema(
      (input, issues) => (input === undefined ? input : this.read(input, issues)),
      this.keywords,
      false,
    );
  }

  nullable(): Schema<Value | null> {
    return new Schema((input, issues) => (input === null ? input : this.read(input, issues)), {
      anyOf: [this, { type: "null" }],
    });
  }

  /** An object or a list is read as if it had been given, so it is a fresh one with the defaults within it. */
  default(value: unknown): Schema<Value> {
    const read: Read<Value> = (input, issues) => {
      if (input !== undefined) return this.read(input, issues);
      return typeof value === "object" && value ? this.read(value, issues) : (value as Value);
    };
    return new Schema(read, { default: value, ...this.keywords }, false);
  }

  /** Goes on with a value that has no fault so far. */
  map<Next>(next: (value: Value, issues: Issue[]) => Next, keywords?: Keywords): Schema<Next> {
    const read: Read<Next> = (input, issues) => {
      const before = issues.length;
      const value = this.read(input, issues);
      return issues.length === before ? next(value, issues) : (value as never);
    };
    return new Schema(read, { ...this.keywords, ...keywords }, this.isRequired);
  }

  /** `complain` says what is wrong with a value, if anything is. */
  refine(complain: (value: Value) => string | false, keywords?: Keywords): Schema<Value> {
    return this.map((value, issues) => {
      const message = complain(value);
      return message ? report(issues, message, "value") : value;
    }, keywords);
  }
}

function report(issues: Issue[], message: string, fault: Issue["fault"] = "type", place: Place = []): never {
  issues.push({ message, place: [...place], fault });
  return undefined as never;
}

function wrongType(issues: Issue[], input: unknown, expected: string): never {
  return report(issues, input === undefined ? "is missing" : `must be ${expected}, not ${show(input)}`);
}

function readAt<Value>(key: string | number, schema: Schema<Value>, input: unknown, issues: Issue[]): Value {
  const before = issues.length;
  const value = schema.read(input, issues);
  for (let index = before; index < issues.length; index++) issues[index].place.unshift(key);
  return value;
}

export function isRecord(input: unknown): input is Record<string, unknown> {
  return typeof input === "object" && input !== null && !Array.isArray(input);
}

function showBound(bound: number): string {
  if (Math.abs(bound) >= 1e15) return bound.toExponential();
  return Math.abs(bound) < 1 ? String(bound) : bound.toLocaleString("en-US");
}

function checkLength(length: number, min: number, max: number, unit: string): string | false {
  if (length < min) return min === 1 ? "cannot be empty" : `needs at least ${min} ${unit}`;
  return length > max && `is over the limit of ${showBound(max)} ${unit}`;
}

/** As a keyword's value, so that a bound that bounds nothing is left out. */
function unless(none: number, bound: number): number | undefined {
  return bound === none ? undefined : bound;
}

const AN_OBJECT = "an object in { }";
const A_LIST = "a list in [ ]";

export const unknown = new Schema((input) => input);

export const boolean = new Schema(
  (input, issues) => (typeof input === "boolean" ? input : wrongType(issues, input, "true or false")),
  { type: "boolean" },
);

interface NumberBounds {
  min?: number;
  max?: number;
  /** Bounds that are refused themselves. */
  above?: number;
  below?: number;
  integer?: boolean;
}

export function finite(bounds: NumberBounds = {}): Schema<number> {
  const { above = -Infinity, below = Infinity, integer } = bounds;
  const exact = integer ? Number.MAX_SAFE_INTEGER : Infinity;
  const { min = -exact, max = exact } = bounds;
  const read: Read<number> = (input, issues) => {
    if (typeof input !== "number" || !Number.isFinite(input)) return wrongType(issues, input, "a number");
    if (integer && !Number.isInteger(input)) return wrongType(issues, input, "a whole number");
    const fault =
      (input <= above && `must be more than ${showBound(above)}, not`) ||
      (input >= below && `must be less than ${showBound(below)}, not`) ||
      (input < min && `must be at least ${showBound(min)}, not`) ||
      (input > max && `is over the limit of ${showBound(max)}:`);
    return fault ? report(issues, `${fault} ${show(input)}`, "value") : input;
  };
  return new Schema(read, {
    type: integer ? "integer" : "number",
    minimum: unless(-Infinity, min),
    maximum: unless(Infinity, max),
    exclusiveMaximum: unless(Infinity, below),
  });
}

/** Its length is in code points, as in JSON Schema. */
export function string(max = Infinity, min = 0): Schema<string> {
  return new Schema(
    (input, issues) => (typeof input === "string" ? input : wrongType(issues, input, "text in quotes")),
    { type: "string", minLength: unless(0, min), maxLength: unless(Infinity, max) },
  ).refine((text) => checkLength(text.length > max ? [...text].length : text.length, min, max, "characters"));
}

/** With `what`, a wrong name is answered with the nearest right one. */
export function oneOf(options: readonly (string | number)[], what?: string): Schema {
  const read: Read<unknown> = (input, issues) => {
    if (options.includes(input as string)) return input;
    return report(
      issues,
      what !== undefined && typeof input === "string"
        ? unknownName(what, input, options as string[])
        : `must be ${options.map((option) => show(option)).join(" or ")}, not ${show(input)}`,
    );
  };
  return new Schema(read, { type: typeof (options[0] ?? ""), enum: options });
}

export function literal(value: string | number): Schema {
  return new Schema(oneOf([value]).read, { type: typeof value, const: value });
}

export function array<Item>(items: Schema<Item>, max = Infinity, min = 0): Schema<Item[]> {
  const read: Read<Item[]> = (input, issues) => {
    if (!Array.isArray(input)) return wrongType(issues, input, A_LIST);
    const result: Item[] = [];
    // One that is too long is refused unread.
    if (input.length <= max)
      for (let index = 0; index < input.length; index++)
        result.push(readAt(index, items, input[index], issues));
    const message = checkLength(input.length, min, max, "items");
    return message ? report(issues, message, "value") : result;
  };
  return new Schema(read, {
    type: "array",
    minItems: unless(0, min),
    maxItems: unless(Infinity, max),
    items,
  });
}

export function pair<Item>(item: Schema<Item>): Schema<Item[]> {
  const read: Read<Item[]> = (input, issues) => {
    if (!Array.isArray(input)) return wrongType(issues, input, A_LIST);
    const message = checkLength(input.length, 2, 2, "items");
    if (message) return report(issues, message);
    return [readAt(0, item, input[0], issues), readAt(1, item, input[1], issues)];
  };
  return new Schema(read, { type: "array", minItems: 2, maxItems: 2, items: item });
}

export class ObjectSchema<Of extends Shape = Shape> extends Schema<InferShape<Of>> {
  constructor(
    readonly shape: Of,
    /** What to call a key that is not in the shape, which is then refused. Undefined: such keys are dropped. */
    what?: string,
  ) {
    const keys = Object.keys(shape);
    const required = keys.filter((key) => shape[key].isRequired);
    const read: Read<InferShape<Of>> = (input, issues) => {
      if (!isRecord(input)) return wrongType(issues, input, AN_OBJECT);
      const result: Record<string, unknown> = {};
      for (const key of keys) {
        const value = readAt(key, shape[key], input[key], issues);
        if (value !== undefined || key in input) result[key] = value;
      }
      if (what !== undefined)
        for (const key in input)
          if (!Object.hasOwn(shape, key))
            return report(issues, unknownName(what, key, keys), "unknownKey", [key]);
      return result as InferShape<Of>;
    };
    super(read, {
      type: "object",
      properties: shape,
      required: required.length > 0 ? required : undefined,
      additionalProperties: what === undefined,
    });
  }
}

/** An object with any keys. "__proto__" is dropped, since setting it would change the result's prototype. */
export function record<Value>(names: Schema<string>, values: Schema<Value>): Schema<Record<string, Value>> {
  const read: Read<Record<string, Value>> = (input, issues) => {
    // A Map or a Date would pass for an empty one. A plain object of another realm has another `Object`.
    const maker = isRecord(input) && input.constructor;
    if (!isRecord(input) || (typeof maker === "function" && maker.name !== "Object"))
      return wrongType(issues, input, AN_OBJECT);
    const result: Record<string, Value> = {};
    for (const key of Object.keys(input)) {
      readAt(key, names, key, issues);
      if (key !== "__proto__") result[key] = readAt(key, values, input[key], issues);
    }
    return result;
  };
  return new Schema(read, { type: "object", propertyNames: names, additionalProperties: values });
}

/** A value that is of just one option's kind gets that option's complaints, and any other gets `message`. */
export function union<const Options extends Schema[]>(
  options: Options,
  message: string,
): Schema<Infer<Options[number]>> {
  const read: Read<Infer<Options[number]>> = (input, issues) => {
    const near: Issue[][] = [];
    for (const option of options) {
      const found: Issue[] = [];
      const value = option.read(input, found);
      if (found.length === 0) return value as Infer<Options[number]>;
      if (found.every(({ fault }) => fault !== "type")) near.push(found);
    }
    if (near.length !== 1) return report(issues, message);
    for (const issue of near[0]) issues.push(issue);
    return input as never;
  };
  return new Schema(read, { anyOf: options });
}

/** Objects whose key `kind` says which of the variants they are. `what` is their common noun. */
export function variants(what: string, byKind: ReadonlyMap<string, Schema>): Schema {
  const kinds = [...byKind.keys()];
  const read: Read<unknown> = (input, issues) => {
    const kind = isRecord(input) ? input.kind : undefined;
    const variant = byKind.get(kind as string);
    if (variant) return variant.read(input, issues);
    const message =
      typeof kind === "string"
        ? unknownName(`kind of ${what}`, kind, kinds)
        : `a ${what} needs a kind: ${kinds.join(", ")}`;
    return report(issues, message, "type", isRecord(input) ? ["kind"] : []);
  };
  return new Schema(read, { oneOf: [...byKind.values()] });
}
