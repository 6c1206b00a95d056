import { Survey } from "../../../udf-runtime/tin/survey.js";
import { buildSurface } from "../../../udf-runtime/tin/tin-builder.js";
import type { TinOptions } from "../../../udf-runtime/tin/tin-options.js";
import type { Point, Triangle } from "../../support/tin/checks.js";
import type { TinInput } from "../../support/tin/inputs.js";

export function surfaceOf({ points, lines }: TinInput, options: Partial<TinOptions> = {}) {
  const survey = new Survey();
  for (const line of lines) {
    line.forEach((point, i) => {
      if (i > 0) survey.segments.push(survey.count - 1);
      survey.add(...point);
    });
  }
  survey.lineVertices = survey.count;
  for (const point of points) survey.add(...point);
  return buildSurface(survey, { mergeTolerance: 0, snapTolerance: 0, ...options });
}

export function trianglesOf(input: TinInput, options: Partial<TinOptions> = {}): Triangle[] {
  const surface = surfaceOf(input, options);
  const corners = [...(surface?.triangles() ?? [])].map(
    (v) => [...surface.xyz.subarray(3 * v, 3 * v + 3)] as unknown as Point,
  );
  return Array.from({ length: corners.length / 3 }, (_, i) => corners.slice(3 * i, 3 * i + 3));
}
