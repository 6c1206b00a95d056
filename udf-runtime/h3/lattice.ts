/**
 * H3 projects a place from the Earth's centre onto the nearest face of an icosahedron, where the cells are a regular
 * lattice of hexagons. So a few products tell whether two places share a cell. Only the library says which cell it is.
 */

import { cross, dot, minus, plus, times, unit, type Vector } from "../grid/direction.js";

/** In radians, about 0.6 mm. It is far more than this arithmetic and the library's can differ by. */
const ROUNDING = 1e-10;
/** Within so many radians of a face's centre the library's own rounding is greater. */
const NEAR_CENTRE = 1e-4;
/** The lattice of an odd resolution is turned by this angle, counter-clockwise. */
const ODD_TURN = Math.asin(Math.sqrt(3 / 28));
/** More than twice the hexagons from a face's centre to its corner, at the finest resolution. */
const SPAN = 2 ** 24;

interface Face {
  readonly centre: Vector;
  /** The inward normals of its three sides. */
  readonly sides: readonly Vector[];
  /** Products with these give the steps along two axes of the lattice, 60° apart. */
  readonly first: Vector;
  readonly second: Vector;
}

const along = (v: Vector, x: number, y: number, z: number): number => v[0] * x + v[1] * y + v[2] * z;

const holds = ({ sides }: Face, x: number, y: number, z: number, margin: number): boolean =>
  along(sides[0], x, y, z) > margin && along(sides[1], x, y, z) > margin && along(sides[2], x, y, z) > margin;

export class Lattice {
  private readonly faces: Face[];
  /** Hexagons to a radian, at a face's centre. */
  private readonly scale: number;
  private latest = 0;

  /** `vertices` are the icosahedron's, which are the centres of the twelve pentagons. */
  constructor(vertices: readonly Vector[], resolution: number) {
    // At resolution 0 a face's corner is two hexagons from its centre, and 3 - √5 from it on the face's plane.
    this.scale = (2 / (3 - Math.sqrt(5))) * Math.sqrt(7 ** resolution);
    this.faces = triangles(vertices).map((corners) => faceOf(corners, this.scale, (resolution % 2) * ODD_TURN));
  }

  /** As a grid's `patchAt`. A patch is the part of a hexagon that is on one face. */
  patchAt(x: number, y: number, z: number, doubt: number): number {
    const margin = doubt + ROUNDING;
    if (!holds(this.faces[this.latest], x, y, z, margin) && !this.turnTo(x, y, z, margin)) return -1;
    const face = this.faces[this.latest];
    const height = along(face.centre, x, y, z);
    const a = along(face.first, x, y, z) / height;
    const b = along(face.second, x, y, z) / height;
    if (Math.abs(a) + Math.abs(b) < 2 * NEAR_CENTRE * this.scale) return -1;

    // The nearest centre is a corner of the rhombus that holds the place. Each test is of a line between two of them.
    let i = Math.floor(a);
    let j = Math.floor(b);
    const u = a - i;
    const v = b - j;
    if (2 * u + v >= 2 && u + 2 * v >= 2) {
      i++;
      j++;
    } else if (2 * u + v >= 1 || u + 2 * v >= 1) {
      if (u > v) i++;
      else j++;
    }
    // This is 1 on the hexagon's edge, half a step from its centre. The projection stretches less than twofold.
    const p = a - i;
    const q = b - j;
    const reach = Math.max(Math.abs(2 * p + q), Math.abs(p + 2 * q), Math.abs(p - q));
    return reach < 1 - 4 * margin * this.scale ? (this.latest * SPAN + i + SPAN / 2) * SPAN + j + SPAN / 2 : -1;
  }

  private turnTo(x: number, y: number, z: number, margin: number): boolean {
    const index = this.faces.findIndex((face) => holds(face, x, y, z, margin));
    if (index >= 0) this.latest = index;
    return index >= 0;
  }
}

/** Each is counter-clockwise, seen from outside. Only neighbouring vertices are less than a right angle apart. */
function triangles(vertices: readonly Vector[]): Vector[][] {
  return vertices.flatMap((a, index) => {
    const near = vertices.slice(index + 1).filter((other) => dot(a, other) > 0);
    return near.flatMap((b) =>
      near.filter((c) => c !== b && dot(b, c) > 0 && dot(a, cross(b, c)) > 0).map((c) => [a, b, c]),
    );
  });
}

function faceOf([a, b, c]: readonly Vector[], scale: number, turn: number): Face {
  const centre = unit(plus(plus(a, b), c));
  const toCorner = unit(minus(a, times(centre, dot(a, centre))));
  const toLeft = cross(centre, toCorner);
  const axis = (angle: number): Vector =>
    times(plus(times(toCorner, Math.cos(angle)), times(toLeft, Math.sin(angle))), (2 / Math.sqrt(3)) * scale);
  const sides = [cross(a, b), cross(b, c), cross(c, a)].map(unit);
  return { centre, sides, first: axis(turn - Math.PI / 6), second: axis(turn + Math.PI / 2) };
}
