/** One HTML file that holds the page, a scene and any plugins. scripts/build-standalone.js makes its template. */

import { SceneError, show } from "../ecs/errors.ts";

/** Beside the page's index.html. */
export const TEMPLATE_FILE = "standalone.json";
/** What mail and course sites take without complaint. */
const USUAL_MAX_BYTES = 3_000_000;

export interface Template {
  /** The page's HTML with its styles, and a script that unpacks and runs `program`. */
  shell: string;
  /** All of the page's code as one module, gzipped, in base 64. */
  program: string;
}

export interface PluginText {
  name: string;
  text: string;
}

/** Each is JSON in an element with the id `parvi-KEY`. With its template, a file can export again. */
export interface Contents {
  scene: { name?: string };
  plugins: readonly PluginText[];
  template: Template;
}

/** What a user wrote comes out as ASCII that is no markup, so it stays text under any server's character set. */
export function writeStandalone(contents: Contents): string {
  const { scene, plugins, template } = contents;
  plugins.forEach(checkSelfContained);
  const title = (scene.name || "Your scene").replace(/[^\w ]/gu, (mark) => `&#${mark.codePointAt(0)};`);
  const blocks = Object.entries({ scene, plugins, template }).map(
    ([key, value]) => `<script type="application/json" id="parvi-${key}">${scriptSafeJson(value)}</script>\n`,
  );
  const end = template.shell.lastIndexOf("</body>");
  const head = template.shell.slice(0, end).replace(/<title>.*?<\/title>/, () => `<title>${title}</title>`);
  return head + blocks.join("") + template.shell.slice(end);
}

function scriptSafeJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[<\u007f-\uffff]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** What whoever hands the file out should know. */
export function noticesFor(plugins: readonly PluginText[], bytes: number): string[] {
  const names = plugins.map(({ name }) => name).join(", ");
  const megabytes = (Math.ceil(bytes / 100_000) / 10).toFixed(1);
  return [
    plugins.length > 0 && `It holds plugin code, which runs when the file is opened: ${names}.`,
    bytes > USUAL_MAX_BYTES && `It takes ${megabytes} MB, over the usual 3 MB, because its scene is large.`,
  ].filter((notice) => notice !== false);
}

/** Comments, strings and regular expressions are matched whole, so that words in them are passed over. */
const TOKENS = new RegExp(
  [
    /\/\/.*|\/\*[\s\S]*?\*\//,
    /(?<![\w$.])(?:from|import|import\s*\(|require\s*\()(?:\s|\/\*.*?\*\/)*["'`](?<address>[^"'`\n]*)["'`]/,
    /(?<![\w$.])(?<unportable>import\s*\(|module\.exports\b)/,
    /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[\s\S]|[^`\\])*`/,
    /\/(?<=[(,=:[!&|?]\s*\/)(?:\\.|[^/\\\n])+\//,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

function checkSelfContained({ name, text }: PluginText): void {
  const refuse = (cause: string): never => {
    const advice = 'An exported plugin must be one JavaScript module that imports nothing but "parvi".';
    throw new SceneError(`${cause}. ${advice} Bundle it into one first.`, [], `plugin ${name}`);
  };
  if (/\.[cm]?ts$/.test(name)) refuse("is TypeScript");
  for (const { groups } of text.matchAll(TOKENS)) {
    const { address = "parvi", unportable } = groups ?? {};
    if (address !== "parvi") refuse(`imports ${show(address)}`);
    if (unportable) refuse(unportable === "module.exports" ? "is CommonJS" : "imports a file as it runs");
  }
}
