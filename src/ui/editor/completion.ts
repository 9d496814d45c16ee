import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { completionPath } from "@codemirror/lang-javascript";
import { syntaxTree } from "@codemirror/language";
import { API, type Member } from "./api.ts";

/** What a variable holds goes by where it was declared, or else by its usual name. */
function membersFor(name: string, before: string): Member[] | undefined {
  const word = name.replaceAll("$", "\\$");
  const declarations: [string, Member[]][] = [
    [`steer\\W+${word}\\b`, API.agent],
    [`steer\\W+\\w+,\\s*(\\w+|\\{[^}]*\\}),\\s*${word}\\b`, API.force],
    [`run\\W+${word}\\b`, API.world],
    [`export default\\W+${word}\\)? *=>|\\* as ${word}\\b`, API.library],
    [`\\b${word} of [^\\n]*(mates|prey|predators|neighbors)`, API.neighbor],
  ];
  const usual: Record<string, Member[]> = {
    ...API,
    parvi: API.library,
    mate: API.neighbor,
    other: API.neighbor,
  };
  const declared = declarations.find(([pattern]) => new RegExp(pattern).test(before))?.[1];
  return declared ?? (Object.hasOwn(usual, name) ? usual[name] : undefined);
}

/** For a key of a definition, or of one of its parameters. */
function keysAt({ state, pos }: CompletionContext): Member[] | undefined {
  const node = syntaxTree(state).resolveInner(pos, -1);
  let object = node.name === "PropertyDefinition" ? node.parent?.parent : node;
  let depth = 0;
  for (; object?.name === "ObjectExpression" && object.parent?.name === "Property"; depth++)
    object = object.parent.parent;
  if (object?.name !== "ObjectExpression" || object.parent?.name !== "ArgList") return undefined;
  const callee = state.sliceDoc(object.parent.parent?.from, object.parent.from);
  const name = (["defineBehavior", "defineSystem", "defineComponent"] as const).find((each) =>
    callee.endsWith(each),
  );
  return name && [API[name], [], API.parameter][depth];
}

export function completeApi(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(/[\w$]*/)?.text ?? "";
  const path = completionPath(context)?.path;
  const owner = path?.at(-1);
  if (!owner && !typed && !context.explicit) return null;
  const options = owner
    ? membersFor(owner, context.state.sliceDoc(0, context.pos))
    : (keysAt(context) ?? (path && API.library));
  return options ? { from: context.pos - typed.length, options, validFor: /^[\w$]*$/ } : null;
}
