// Takes out of the built library what it never reads: the declarations' help texts and the warnings' remedies. Only the
// page and the generated docs use those, and both are made from the source. A bundler cannot tell that a property is
// never read, so every game would carry them.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "acorn";
import { simple } from "acorn-walk";
import MagicString from "magic-string";

const FOLDERS = [
  "components",
  "plugins/shipped",
  "scenes",
  "settings",
  "simulation/warnings",
  "systems",
  "world",
];
const HELP_KEY = /^(help|summary|method)$/;
const TAKES_HELP = /^(describe|optional|\w+Parameter)$/;

/** Tells help from a unit, a label or an option beside it. */
function isSentence(node) {
  if (node.type === "BinaryExpression") return isSentence(node.right);
  const end = node.type === "TemplateLiteral" ? node.quasis.at(-1).value.raw : node.value;
  return typeof end === "string" && end.endsWith(".");
}

function strip(code) {
  const edited = new MagicString(code);
  const empty = (node) => isSentence(node) && edited.overwrite(node.start, node.end, '""');
  simple(parse(code, { ecmaVersion: "latest", sourceType: "module" }), {
    Property({ key, value, shorthand }) {
      if (HELP_KEY.test(key.name)) empty(value);
      if (key.name === "remedy" && !shorthand) edited.overwrite(value.start, value.end, "undefined");
    },
    VariableDeclarator({ id, init }) {
      if (id.name?.endsWith("_HELP")) empty(init);
    },
    CallExpression({ callee, arguments: given }) {
      if (TAKES_HELP.test(callee.name ?? callee.property?.name)) given.forEach(empty);
    },
  });
  return edited.toString();
}

export function stripPageOnly(library) {
  for (const folder of FOLDERS)
    for (const name of readdirSync(join(library, folder), { recursive: true })) {
      const path = join(library, folder, name);
      if (path.endsWith(".js")) writeFileSync(path, strip(readFileSync(path, "utf8")));
    }
}
