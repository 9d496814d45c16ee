import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { SceneError, show, unlessThrown } from "../../ecs/errors.ts";
import { isRecord } from "../../scenes/check-scene.ts";
import { parseJson } from "../../scenes/scene-file.ts";
import { atLine, lineAt } from "../../scenes/text.ts";

/** Brings Tiled's XML into the form of its JSON. */

type Json = Record<string, unknown>;

const LAYER_TYPES: Json = {
  layer: "tilelayer",
  objectgroup: "objectgroup",
  imagelayer: "imagelayer",
  group: "group",
};

/** The contents of a map, a tileset or a template, in either format, not yet checked. */
export function parseTiled(contents: string | object, what: "map" | "tileset" | "template"): Json {
  const isXml = typeof contents === "string" && /^\s*</.test(contents);
  const value = isXml
    ? fromXml(contents)
    : typeof contents === "string"
      ? (unlessThrown(() => JSON.parse(contents)) ?? parseJson(contents))
      : contents;
  if (!isRecord(value)) throw new SceneError(`must be a Tiled ${what}, not ${show(value)}`);
  const found = "species" in value ? "scene" : (value.type ?? what);
  if (found !== what) throw new SceneError(`is a ${show(found)} file, and not a Tiled ${what}`);
  return value;
}

function fromXml(text: string): Json {
  try {
    const lead = text.search(/\S/);
    const root = parseXml(text.slice(lead)).root as XmlElement;
    const [tileset] = all(root, "tileset", toTileset);
    if (root.name === "tileset") return { ...toTileset(root), type: root.name };
    if (root.name === "template")
      return { type: root.name, tileset, object: all(root, "object", toObject)[0] };
    return {
      ...root.attributes,
      type: root.name,
      tilesets: all(root, "tileset", toTileset),
      layers: layersIn(root),
    };
  } catch (error) {
    if (error instanceof RangeError) throw new SceneError("is nested too deep");
    if (!(error instanceof XmlError)) throw error;
    const line = error.line + lineAt(text, text.search(/\S/)) - 1;
    throw atLine(line, `is not valid XML: ${error.message.split(" (line")[0].slice(0, 100)}`);
  }
}

function elementsIn({ children }: XmlElement): XmlElement[] {
  return children.filter((child) => child instanceof XmlElement);
}

function all<Value>(parent: XmlElement, name: string, convert: (element: XmlElement) => Value): Value[] {
  return elementsIn(parent)
    .filter((child) => child.name === name)
    .map(convert);
}

function base(element: XmlElement): Json {
  const toProperty = ({ attributes, text }: XmlElement): Json => ({
    name: attributes.name,
    value: attributes.value ?? text,
  });
  return {
    ...element.attributes,
    properties: all(element, "properties", (list) => all(list, "property", toProperty)).flat(),
  };
}

function toTileset(element: XmlElement): Json {
  const toTile = (tile: XmlElement): Json => {
    const [image] = all(tile, "image", ({ attributes }) => attributes);
    return {
      ...base(tile),
      imagewidth: image?.width,
      imageheight: image?.height,
      objectgroup: all(tile, "objectgroup", toLayer)[0],
    };
  };
  return {
    ...base(element),
    tileoffset: all(element, "tileoffset", base)[0],
    tiles: all(element, "tile", toTile),
  };
}

function toObject(element: XmlElement): Json {
  const object = base(element);
  for (const { name, attributes } of elementsIn(element)) {
    if (["ellipse", "capsule", "point", "text"].includes(name)) object[name] = true;
    if (name !== "polygon" && name !== "polyline") continue;
    object[name] = (attributes.points ?? "")
      .trim()
      .split(/\s+/)
      .map((pair) => {
        const [x, y = "", ...more] = pair.split(",");
        return { x: more.length > 0 ? pair : x, y };
      });
  }
  return object;
}

function layersIn(parent: XmlElement): Json[] {
  return elementsIn(parent)
    .filter(({ name }) => Object.hasOwn(LAYER_TYPES, name))
    .map(toLayer);
}

function toLayer(element: XmlElement): Json {
  const [tiles] = all(element, "data", (data) => {
    const { encoding, compression } = data.attributes;
    const dataOf = (holder: XmlElement): unknown =>
      encoding ? holder.text : all(holder, "tile", ({ attributes }) => attributes.gid ?? 0);
    const chunks = all(data, "chunk", (chunk) => ({ ...chunk.attributes, data: dataOf(chunk) }));
    return { encoding, compression, ...(chunks.length > 0 ? { chunks } : { data: dataOf(data) }) };
  });
  return {
    ...base(element),
    ...tiles,
    type: LAYER_TYPES[element.name],
    objects: all(element, "object", toObject),
    layers: layersIn(element),
  };
}
