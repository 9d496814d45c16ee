/** Scene files: JSON as people type it, with comments and trailing commas. */
import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { fromSource, overLimit, type Place, SceneError, show, unlessThrown } from "../ecs/errors.ts";
import { LIMITS } from "../ecs/limits.ts";
import type { SavedScene, SceneEntities } from "./scene.ts";
import { atLine, decodeText, lineAt } from "./text.ts";

/** Past this many characters, plain `JSON.parse` is tried first, and errors name no line. */
const LARGE = 4_000_000;
/** Three objects for each agent, and some to spare. */
const MAX_CONTAINERS = 5 * LIMITS.agents;

/** A file's contents, not yet checked as a scene. */
export interface SceneFile {
  readonly value: unknown;
  /** Names the file, and the line that an error's place is on. For `fromSource`. */
  locate(error: SceneError): string;
}

export function readSceneFile(bytes: Uint8Array, name: string): SceneFile {
  return fromSource(name, () => {
    const text = decodeText(bytes);
    const small = text.length <= LARGE ? text : "";
    const locate = ({ place }: SceneError): string => [name, lineOf(small, place)].filter(Boolean).join(", ");
    return { value: parseJson(text), locate };
  });
}

function lineOf(text: string, place: Place): string | undefined {
  const tree = parseTree(text, [], { allowTrailingComma: true });
  // A missing value is blamed on the object that lacks it.
  for (let depth = place.length; tree && depth > 0; depth--) {
    const node = findNodeAtLocation(tree, place.slice(0, depth));
    if (node) return `line ${lineAt(text, node.offset)}`;
  }
  return undefined;
}

/** Refuses text that is nested too deep or lists too much, before parsing it takes any memory. */
function checkBulk(text: string): void {
  const marks = /["/[\]{},]/g;
  const commas: number[] = [];
  let containers = 0;
  let key = "";
  const skipTo = (ending: string): void => {
    const found = text.indexOf(ending, marks.lastIndex + 1);
    marks.lastIndex = found < 0 ? text.length : found + ending.length;
  };
  while (marks.test(text)) {
    const at = marks.lastIndex - 1;
    const mark = text[at];
    if (mark === '"') {
      let end = at + 1;
      while (end < text.length && text[end] !== '"') end += text[end] === "\\" ? 2 : 1;
      if (commas.length === 1) key = text.slice(at + 1, Math.min(end, at + 20));
      marks.lastIndex = end + 1;
    } else if (mark === "/") {
      if (text[at + 1] === "*") skipTo("*/");
      else if (text[at + 1] === "/") skipTo(text.includes("\n", at) ? "\n" : "\r");
    } else if (mark === ",") {
      const limit =
        commas.length === 2 && (key === "obstacles" || key === "targets") ? LIMITS[key] : LIMITS.agents;
      if (++commas[commas.length - 1] > limit) throw overLimit(commas.length === 2 ? key : "items", limit);
    } else if (mark === "]" || mark === "}") {
      commas.pop();
    } else if (commas.push(0) > LIMITS.nesting) {
      throw atLine(lineAt(text, at), `is nested deeper than the limit of ${LIMITS.nesting}`);
    } else if (++containers > MAX_CONTAINERS) {
      throw overLimit("objects and lists", MAX_CONTAINERS);
    }
  }
}

const SYNTAX_ADVICE: Record<string, string> = {
  InvalidSymbol: "is not JSON. Keys and text need plain double quotes",
  CommaExpected: "needs a comma before it",
  ColonExpected: "needs a colon before it",
  PropertyNameExpected: "stands where a key in double quotes should",
  ValueExpected: "stands where a value should",
  CloseBraceExpected: "stands where a } should",
  CloseBracketExpected: "stands where a ] should",
  EndOfFileExpected: "comes after the scene's end",
  UnexpectedEndOfString: "has no closing quote",
  UnexpectedEndOfComment: "has no closing */",
};

export function parseJson(text: string): unknown {
  checkBulk(text);
  if (text.trim() === "") throw new SceneError("is empty");
  // A large text that has comments, or is broken, is left to the slower parser.
  const plain = text.length > LARGE ? unlessThrown(() => JSON.parse(text)) : undefined;
  if (plain !== undefined) return plain;
  const root: unknown[] = [];
  const open: object[] = [root];
  let key = "";
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    // Plain assignment would take "__proto__" for the prototype.
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: object): void => {
    add(container);
    open.push(container);
  };
  const end = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: () => begin({}),
      onArrayBegin: () => begin([]),
      onObjectEnd: end,
      onArrayEnd: end,
      onLiteralValue: add,
      onObjectProperty(name, _offset, _length, line) {
        key = name;
        if (Object.hasOwn(open[open.length - 1], key)) throw atLine(line + 1, `${show(key)} is given twice`);
      },
      onError(code, offset, length, line, column) {
        const found =
          length > 0
            ? show(text.slice(offset, offset + length).replace(/^"|"$/g, ""))
            : "the end of the file";
        const advice = SYNTAX_ADVICE[printParseErrorCode(code)] ?? "is not valid JSON";
        throw new SceneError(`${found} ${advice}`, [], `line ${line + 1}, column ${column + 1}`);
      },
    },
    { allowTrailingComma: true },
  );
  return root[0];
}

/** A saved scene's text in pieces, one entity a line: easy to read and compare, and never one huge string. */
export function* writeSceneFile({ start, ...scene }: SavedScene): Generator<string> {
  yield* writeMembers(scene, "");
  if (start) {
    yield ',\n  "start": ';
    yield* writeMembers(start, "  ");
    yield "\n  }";
  }
  yield "\n}\n";
}

/** An object without its closing brace. */
function* writeMembers(
  { agents, obstacles, targets, ...head }: SceneEntities,
  indent: string,
): Generator<string> {
  const newline = `\n${indent}  `;
  yield JSON.stringify(head, null, 2).slice(0, -2).replaceAll("\n", `\n${indent}`);
  for (const [name, list] of Object.entries<object[] | undefined>({ obstacles, targets, agents })) {
    if (!list) continue;
    yield `,${newline}"${name}": [`;
    for (let first = 0; first < list.length; first += 1000) {
      const lines = list.slice(first, first + 1000).map((entity) => `${newline}  ${JSON.stringify(entity)}`);
      yield (first > 0 ? "," : "") + lines.join(",");
    }
    yield list.length > 0 ? `${newline}]` : "]";
  }
}
