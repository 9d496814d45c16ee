// The files that are written from the parameter declarations. A test fails if they are out of date.
import { readFileSync } from "node:fs";
import { SHIPPED_REGISTRY } from "../src/plugins/shipped/index.ts";
import { presetNames, presetScene } from "../src/scenes/presets.ts";
import { jsonSchema } from "../src/scenes/schema.ts";
import { CATCH, SPECIES, WORLD } from "../src/settings/settings.ts";
import { defaultWeight } from "../src/world/behavior.ts";

const { behaviors, components } = SHIPPED_REGISTRY;

const code = (text) => `\`${text}\``;

function table(head, rows) {
  const line = (cells) => `| ${cells.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`;
  return [head, head.map(() => "---"), ...rows].map(line).join("\n");
}

function parameterRows(parameters, prefix = "") {
  return Object.entries(parameters).map(([key, { default: value, unit, options, help }]) => [
    code(prefix + key),
    [typeof value === "number" ? Number(value.toPrecision(4)) : code(value), unit]
      .filter((part) => part !== undefined)
      .join(" "),
    options ? `${help} One of ${options.map(code).join(", ")}.` : help,
  ]);
}

const parameterTable = (rows) => table(["Key", "Default", "Meaning"], rows);

function describeBehavior(behavior) {
  const { name, summary, method, rules, priority, parameters } = behavior;
  const shownIn = presetNames.filter((preset) =>
    Object.values(presetScene(preset).species).some(
      ({ behaviors: listed = {} }) => listed[name] && listed[name].enabled !== false,
    ),
  );
  return [
    `### ${name}`,
    `${summary} See it in ${shownIn.slice(0, 3).map(code).join(", ")}.`,
    method,
    rules &&
      table(
        ["`rule`", "f", "Default `weight`"],
        Object.entries(rules).map(([rule, { formula }]) => [
          code(rule),
          formula,
          defaultWeight(behavior, rule),
        ]),
      ),
    !rules &&
      `Default \`weight\`: ${defaultWeight(behavior)}.${priority ? " It has `priority` by default." : ""}`,
    parameters && parameterTable(parameterRows(parameters)),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** A row for each key that the matching components give an entity. */
function componentTable(matches) {
  const rows = components
    .filter((each) => each.columns.length > 0 && !each.name.startsWith("weights.") && matches(each))
    .flatMap(({ name, summary, fields, presence, declaration }) => {
      const specs =
        fields.length > 0 ? fields.filter(({ spec }) => !spec.from && !spec.maskWord) : [presence];
      return specs.map(({ place, spec }, index) => {
        const [[key, value, meaning]] = parameterRows({ [place.join(".")]: spec });
        const isAbsent = presence && !declaration.key;
        const notes = [spec.onlyFor && `For ${code(spec.onlyFor)}.`, spec.unlimited && "`null`: no limit."];
        return [
          index > 0 ? "" : `${name}${presence ? " (optional)" : ""}`,
          key,
          spec.required
            ? "needed"
            : isAbsent || spec.default === undefined || (spec.spans && declaration.complete)
              ? ""
              : value,
          [index === 0 && declaration.key && fields.length > 0 && presence && summary, meaning, ...notes]
            .filter(Boolean)
            .join(" "),
        ];
      });
    });
  return table(["Component", "Key", "Default", "Meaning"], rows);
}

const isAgents = ({ isScenery }) => !isScenery;

const BLOCKS = {
  behaviors: behaviors.map(describeBehavior).join("\n\n"),
  presets: table(
    ["Preset", "Shows"],
    presetNames.map((name) => [code(name), presetScene(name).description]),
  ),
  world: parameterTable(parameterRows(WORLD)),
  species: parameterTable([...parameterRows(SPECIES), ...parameterRows(CATCH, "catch.")]),
  traits: componentTable((each) => isAgents(each) && each.declaration.trait),
  agents: componentTable((each) => isAgents(each) && !each.declaration.trait),
  scenery: componentTable((each) => !isAgents(each)),
};

/** Fills each `<!-- begin NAME -->` block of a page. A NAME that is a path stands for that file's text. */
function filled(path) {
  return readFileSync(path, "utf8").replace(/<!-- begin (\S+) -->[\s\S]*?<!-- end -->/g, (_, name) => {
    const content = BLOCKS[name] ?? `\`\`\`${name.split(".").at(-1)}\n${readFileSync(name, "utf8")}\`\`\``;
    return `<!-- begin ${name} -->\n${content}\n<!-- end -->`;
  });
}

/** By path: what each file should hold. */
export function referenceFiles() {
  const pages = ["behaviors", "scenes", "library", "plugins"].map((name) => `docs/${name}.md`);
  return {
    ...Object.fromEntries(pages.map((path) => [path, filled(path)])),
    "scene.schema.json": `${JSON.stringify(jsonSchema(SHIPPED_REGISTRY), null, 2)}\n`,
  };
}
