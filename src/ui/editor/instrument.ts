/** Turns a plugin's text into a module that is guarded, stands alone, and has every statement on the line it was on. */

import { type AnyNode, type Literal, type Program, parse, tokenizer } from "acorn";
import { ancestor, full } from "acorn-walk";
import MagicString from "magic-string";
import { unknownName, unlessThrown } from "../../ecs/errors.ts";
import { createGuard } from "./guard.ts";

/** What a stack trace calls the code. */
const FILE = "parvi-rules.js";

class LineError extends Error {
  constructor(
    readonly line: number,
    reason: string,
  ) {
    super(`line ${line}: ${reason}`);
  }
}

/** A parser notices a lost bracket only later, and blames whatever stands there. */
function bracketHint(text: string): string {
  const tokens = unlessThrown(() => [...tokenizer(text, { ecmaVersion: "latest" })]) ?? [];
  // A template's "${" is closed as any brace is.
  const count = (sign: string): number =>
    tokens.filter(({ type }) => type.label.replace("$", "") === sign).length;
  for (const [open, close] of ["()", "[]", "{}"]) {
    const surplus = count(open) - count(close);
    if (surplus > 0) return `. A "${close}" is missing, on this line or above it`;
    if (surplus < 0) return `. There is a "${close}" too many, or its "${open}" is missing`;
  }
  return "";
}

function parseModule(text: string): Program {
  try {
    return parse(text, { ecmaVersion: "latest", sourceType: "module", locations: true });
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc?: { line: number } };
    throw new LineError(
      loc?.line ?? 1,
      `syntax error: ${message.replace(/ \(\d+:\d+\)$/, "")}${bracketHint(text)}`,
    );
  }
}

/** A data URL is the one kind that works in every worker and on a page that was opened from disk. */
function moduleUrl(text: string): string {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return `data:text/javascript;base64,${btoa(bytes.join(""))}`;
}

let modules = 0;

/** `url` is a plugin, and the default export at `guardUrl` is its guard. `exported` is what "parvi" has. */
export function guardedModule(text: string, exported: string[]): { url: string; guardUrl: string } {
  const share = `(library) => ({ ${exported} } = library)`;
  // A browser runs each address only once.
  const guardUrl = moduleUrl(
    `export let ${exported}; export default (${createGuard})("${FILE}", ${share}); // ${++modules}`,
  );
  const code = moduleUrl(`${instrument(text, guardUrl, exported)}\n//# sourceURL=${FILE}`);
  const load = `(library) => guard.load(library, () => import("${code}"))`;
  return { url: moduleUrl(`import guard from "${guardUrl}"; export default ${load};`), guardUrl };
}

function instrument(text: string, guardUrl: string, exported: string[]): string {
  const program = parseModule(text);
  const code = new MagicString(text);
  let guard = "$guard";
  while (text.includes(guard)) guard += "$";
  const lineOf = (node: AnyNode): number => node.loc?.start.line ?? 1;
  // Inner nodes come first, so each wrapping goes outside those before it.
  const wrap = ({ start, end }: AnyNode, before: string, after: string): void =>
    void code.prependRight(start, before).appendLeft(end, after);
  const redirect = (source: AnyNode): void => {
    if ((source as Literal).value !== "parvi")
      throw new LineError(lineOf(source), 'code in the page can import only "parvi"');
    code.update(source.start, source.end, `"${guardUrl}"`);
  };

  const forces = new Set(["force"]);
  full(program, (node) => {
    const third = "params" in node ? node.params[2] : undefined;
    if (third?.type === "Identifier") forces.add(third.name);
  });

  const guardLoop = (loop: AnyNode & { body: AnyNode }, _: unknown, ancestors: AnyNode[]): void => {
    const line = lineOf(loop);
    const hasNoTest = "test" in loop && (!loop.test || loop.test.type === "Literal");
    const turns = hasNoTest ? "1/0" : `++${guard}turns`;
    wrap(loop.body, `{${guard}.loop(${line},${guard}since,${turns});`, "}");
    if (loop.type === "ForOfStatement" && loop.await) wrap(loop.right, ` ${guard}.waiting(${line},(`, "))");
    // A label has to stay on its loop.
    const labelled = ancestors.findLast((_, index) => ancestors[index - 1]?.type !== "LabeledStatement");
    wrap(labelled ?? loop, `{let ${guard}since=${guard}.spent,${guard}turns=0;`, "}");
  };

  ancestor(program, {
    ForStatement: guardLoop,
    ForInStatement: guardLoop,
    ForOfStatement: guardLoop,
    WhileStatement: guardLoop,
    DoWhileStatement: guardLoop,
    Function(node) {
      const call = `${guard}.call(${lineOf(node as AnyNode)})`;
      if (node.body.type === "BlockStatement") code.appendLeft(node.body.start + 1, `${call};`);
      else wrap(node.body, `(${call},`, ")");
    },
    CatchClause: ({ body }) => void code.appendLeft(body.start + 1, `${guard}.caught();`),
    AwaitExpression: (node) => wrap(node.argument, ` ${guard}.waiting(${lineOf(node)},(`, "))"),
    AssignmentExpression(node) {
      if (node.left.type === "MemberExpression" && node.left.computed)
        wrap(node, ` ${guard}.storing(${lineOf(node)},`, ")");
    },
    CallExpression(node) {
      const { callee, arguments: values } = node;
      const isForce =
        callee.type === "MemberExpression" &&
        callee.object.type === "Identifier" &&
        forces.has(callee.object.name);
      const last = values.at(-1);
      if (!isForce || !last || last.type === "SpreadElement") return;
      wrap(last, `${guard}.forcing(${lineOf(node)},(`, "))");
    },
    ReturnStatement({ argument }) {
      if (argument?.type === "ArrayExpression" || argument?.type === "ObjectExpression")
        wrap(argument, ` ${guard}.forcing(${lineOf(argument)},`, ")");
    },
    ImportExpression: ({ source }) => redirect(source),
    ExportAllDeclaration: ({ source }) => redirect(source),
    ExportNamedDeclaration: ({ source }) => source && redirect(source),
    ImportDeclaration({ source, specifiers }) {
      redirect(source);
      for (const specifier of specifiers) {
        if (specifier.type === "ImportNamespaceSpecifier") continue;
        const imported = specifier.type === "ImportSpecifier" ? specifier.imported : undefined;
        const name = imported?.type === "Identifier" ? imported.name : String(imported?.value ?? "default");
        if (!exported.includes(name))
          throw new LineError(lineOf(specifier), unknownName("import", name, exported));
      }
    },
  });
  // Imports are hoisted, so this one can go last, where it moves nothing.
  return `${code}\n;import ${guard} from "${guardUrl}";`;
}
