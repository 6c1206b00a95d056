/** The nested arrays of Mosaic's geometry, checked. Errors name a place as SQL would index it, from 0. */

import { describe, numberOf, type Value } from "../columns/value.js";
import { InputError } from "../input-error.js";

/** Coordinates of two or three numbers each, and where they came from. */
export interface Path {
  readonly place: string;
  readonly coordinates: readonly (readonly number[])[];
}

export const misplaced = (place: string, value: Value, expected: string): InputError =>
  new InputError(`${place} is ${value === null ? "NULL" : describe(value)}, but must be ${expected}.`);

export const pathsIn = (value: Value, place: string): Path[] =>
  itemsOf(value, place).map((item, i) => pathOf(item, `${place}[${i}]`));

/** The rings of each polygon. NULL is none, and so is an empty ring. */
export const holesIn = (value: Value): Path[][] =>
  itemsOf(value ?? [], "holes").map((rings, i) =>
    pathsIn(rings ?? [], `holes[${i}]`).filter((ring) => ring.coordinates.length > 0),
  );

function itemsOf(value: Value, place: string): Value[] {
  if (Array.isArray(value)) return value;
  throw misplaced(place, value, "an ARRAY");
}

const pathOf = (value: Value, place: string): Path => ({
  place,
  coordinates: itemsOf(value, place).map((item, i) => coordinateOf(item, place, i)),
});

function coordinateOf(value: Value, path: string, index: number): number[] {
  if (!Array.isArray(value) || value.length < 2 || value.length > 3) {
    const place = `${path}[${index}]`;
    throw new InputError(`${place} has a length of ${itemsOf(value, place).length}, but must be [x, y] or [x, y, z].`);
  }
  const numbers = value.map((item, axis) => {
    const number = numberOf(item);
    if (number !== undefined) return number;
    throw misplaced(`${path}[${index}][${axis}]`, item, "a number");
  });
  if (Number.isFinite(numbers[0]) && Number.isFinite(numbers[1])) return numbers;
  throw new InputError(`${path}[${index}] has an x or y that is NaN or infinite. Correct or remove it.`);
}
