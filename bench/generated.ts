/** The benchmarks' made-up features. They are the same in every run, and in no spatial order. */

import { closeSync, openSync, writeSync } from "node:fs";
import { seeded } from "./seeded.js";

const TOWNS = 60;
const KINDS = ["house", "apartments", "garage", "retail", "office", "school", "industrial", "church"];
const METRES_PER_DEGREE = 111_320;

/** A rectangle and an L, within the unit square, as x and y in turn. */
const OUTLINES = [
  [0, 0, 1, 0, 1, 1, 0, 1, 0, 0],
  [0, 0, 1, 0, 1, 0.5, 0.5, 0.5, 0.5, 1, 0, 1, 0, 0],
];

export interface Feature {
  readonly properties: object;
  readonly geometry: { readonly type: string; readonly coordinates: unknown };
}

interface Town {
  readonly lon: number;
  readonly lat: number;
  /** The standard deviation of its features' distance east and north of the centre. */
  readonly metres: number;
}

type Random = () => number;

const normal = (random: Random): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

const makeTowns = (random: Random, length: number): Town[] =>
  Array.from({ length }, () => ({ lon: -5 + 25 * random(), lat: 42 + 12 * random(), metres: 1500 + 4500 * random() }));

/** The first are chosen most often. */
const pick = <Item>(random: Random, items: readonly Item[]): Item => items[Math.floor(items.length * random() ** 2)];

function position({ lon, lat }: Town, east: number, north: number): number[] {
  const degrees = [lon + east / (METRES_PER_DEGREE * Math.cos((lat * Math.PI) / 180)), lat + north / METRES_PER_DEGREE];
  return degrees.map((value) => Number(value.toFixed(7)));
}

const attributes = (random: Random, ref: number): object => ({
  ref,
  kind: pick(random, KINDS),
  height: Math.round(30 + 400 * random() ** 3) / 10,
});

/** Outlines 8 to 30 m across, scattered about towns of uneven size. */
export function* buildings(count: number, townCount = TOWNS): Generator<Feature> {
  const random = seeded(1);
  const towns = makeTowns(random, townCount);
  for (let ref = 0; ref < count; ref++) {
    const town = pick(random, towns);
    const [east, north] = [town.metres * normal(random), town.metres * normal(random)];
    const [width, depth, angle] = [8 + 22 * random(), 8 + 22 * random(), Math.PI * random()];
    const outline = OUTLINES[random() < 0.6 ? 0 : 1];
    const ring = Array.from({ length: outline.length / 2 }, (_, vertex) => {
      const [u, v] = [outline[2 * vertex], outline[2 * vertex + 1]];
      const x = east + u * width * Math.cos(angle) - v * depth * Math.sin(angle);
      return position(town, x, north + u * width * Math.sin(angle) + v * depth * Math.cos(angle));
    });
    yield { properties: attributes(random, ref), geometry: { type: "Polygon", coordinates: [ring] } };
  }
}

export function* points(count: number, townCount = TOWNS): Generator<Feature> {
  const random = seeded(2);
  const towns = makeTowns(random, townCount);
  for (let ref = 0; ref < count; ref++) {
    const town = pick(random, towns);
    const coordinates = position(town, town.metres * normal(random), town.metres * normal(random));
    yield { properties: attributes(random, ref), geometry: { type: "Point", coordinates } };
  }
}

/** One polygon about 3,000 km across, whose shore is rough at every scale. */
export function* island(vertices: number): Generator<Feature> {
  const random = seeded(3);
  const waves = Array.from({ length: 18 }, (_, octave) => ({
    frequency: 2 ** (octave + 1) + 1,
    height: 0.2 / 1.8 ** octave,
    phase: 2 * Math.PI * random(),
  }));
  const centre = { lon: 10, lat: 20, metres: 1_500_000 };
  const ring = Array.from({ length: vertices }, (_, vertex) => {
    const angle = (2 * Math.PI * vertex) / vertices;
    const radius = waves.reduce((sum, wave) => sum + wave.height * Math.sin(wave.frequency * angle + wave.phase), 1);
    return position(centre, centre.metres * radius * Math.cos(angle), centre.metres * radius * Math.sin(angle));
  });
  yield { properties: { name: "island" }, geometry: { type: "Polygon", coordinates: [[...ring, ring[0]]] } };
}

/** As line-delimited GeoJSON. */
export function writeFeatures(path: string, features: Iterable<Feature>): void {
  const file = openSync(path, "w");
  let lines = "";
  for (const feature of features) {
    lines += `${JSON.stringify({ type: "Feature", ...feature })}\n`;
    if (lines.length < 1 << 20) continue;
    writeSync(file, lines);
    lines = "";
  }
  writeSync(file, lines);
  closeSync(file);
}
