import { Clipper64, ClipType, FillRule, type Paths64, type PolyPath64, PolyTree64 } from "clipper2-ts";
import type { Rings } from "../components/polygon.ts";
import type { Points } from "../ecs/declaration.ts";
import { SceneError } from "../ecs/errors.ts";
import { orient, type Ring } from "../math/polygon.ts";

/**
 * The area that some rings wind round, less that of others, as polygons that do not cross. A hole winds against its
 * outline. Corners are rounded to 1 / `scale`.
 */
export function subtract(rings: readonly Ring[], cutOut: readonly Ring[], scale: number): Rings[] {
  const toPaths = (list: readonly Ring[]): Paths64 =>
    list.map((ring) => ring.map(([x, y]) => ({ x: Math.round(x * scale), y: Math.round(y * scale) })));
  const toRing = ({ polygon }: PolyPath64): Points =>
    (polygon ?? []).map(({ x, y }) => [x / scale + 0, y / scale + 0]);
  const childrenOf = (node: PolyPath64): PolyPath64[] =>
    Array.from({ length: node.count }, (_, index) => node.child(index));
  const clipper = new Clipper64();
  const tree = new PolyTree64();
  clipper.preserveCollinear = false;
  clipper.addSubject(toPaths(rings));
  clipper.addClip(toPaths(cutOut));
  if (!clipper.execute(ClipType.Difference, FillRule.NonZero, tree))
    throw new SceneError("its shapes cannot be merged");
  const outlines = childrenOf(tree);
  const polygons: Rings[] = [];
  for (const outline of outlines) {
    const holes = childrenOf(outline);
    polygons.push({ points: toRing(outline), ...(holes.length > 0 && { holes: holes.map(toRing) }) });
    for (const island of holes.flatMap(childrenOf)) outlines.push(island);
  }
  return polygons;
}

export function ringsOf(polygons: readonly Rings[]): Ring[] {
  return polygons.flatMap(({ points, holes = [] }) => orient([points, ...holes]));
}
