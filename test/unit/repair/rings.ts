import { Paths } from "../../../udf-runtime/mvt/paths.js";
import { PolygonRepair } from "../../../udf-runtime/mvt/repair/polygon-repair.js";

export type Vertex = [x: number, y: number];

export interface Ring {
  vertices: Vertex[];
  hole: boolean;
}

/** Shared on purpose: nothing may carry over from one call to the next. */
const repairer = new PolygonRepair();

export function repair(rings: Ring[]): Ring[] {
  const paths = new Paths();
  for (const { vertices, hole } of rings) {
    for (const [x, y] of vertices) paths.addVertex(x, y);
    paths.endPath(hole);
  }
  const { xy, offsets, holes, count } = repairer.repair(paths);
  return Array.from({ length: count }, (_, ring) => {
    const vertices: Vertex[] = [];
    for (let i = offsets[ring]; i < offsets[ring + 1]; i++) vertices.push([xy[2 * i], xy[2 * i + 1]]);
    return { vertices, hole: holes[ring] === 1 };
  });
}

export function edgesOf({ vertices }: Ring): [Vertex, Vertex][] {
  return vertices.map((vertex, i) => [vertex, vertices[(i + 1) % vertices.length]]);
}

export function area(ring: Ring): number {
  return Number(edgesOf(ring).reduce((sum, [a, b]) => sum + BigInt(a[0] * b[1] - b[0] * a[1]), 0n)) / 2;
}

export function toMultiPolygon(rings: Ring[]): Vertex[][][] {
  const polygons: Vertex[][][] = [];
  for (const { vertices, hole } of rings) {
    if (!hole) polygons.push([]);
    polygons[polygons.length - 1].push([...vertices, vertices[0]]);
  }
  return polygons;
}
