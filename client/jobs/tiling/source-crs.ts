import { LONGITUDE_LATITUDE_CODES } from "../../catalogue/stages.js";
import { t } from "../../catalogue/types.js";
import { GbxError } from "../../errors.js";
import { call, cast, column, type Expression, literal } from "../../plan/expressions.js";
import { companionOf } from "../geometry-column.js";

/** PROJ.4 text for degrees that names no datum to shift from. */
const PLAIN_DEGREES = /^\+proj=longlat(?!.*\+(towgs84|nadgrids|pm|datum=(?!WGS84|NAD83)))/;

/** Empty for longitude and latitude, NULL where nothing says, and otherwise the CRS to reproject from. */
export function sourceCrs(given: string | undefined, geometry: string, names: readonly string[]): Expression {
  const unknown = cast(literal(null), t.string);
  if (given !== undefined) {
    const text = given.trim();
    if (text === "") throw new GbxError('crs is empty. Give one such as "EPSG:27700", or leave it out.');
    const code = /^(?:EPSG:)?(\d+)$/i.exec(text)?.[1];
    const isNamed = LONGITUDE_LATITUDE_CODES.includes(Number(code)) || /^((OGC:)?CRS:?84|WGS ?84)$/i.test(text);
    return literal(isNamed || PLAIN_DEGREES.test(text) ? "" : text);
  }
  const [sridName, projName] = [companionOf(geometry, "_srid", names), companionOf(geometry, "_srid_proj", names)];
  if (sridName === undefined) return unknown;
  const srid = cast(column(sridName), t.string);
  const proj = projName === undefined ? unknown : column(projName);
  return call(
    "when",
    ...[call("in", srid, ...LONGITUDE_LATITUDE_CODES.map((code) => literal(String(code)))), literal("")],
    ...[call("not", call("in", srid, literal("0"), literal(""))), call("concat", literal("EPSG:"), srid)],
    ...[call("rlike", proj, literal(PLAIN_DEGREES.source)), literal("")],
    call("nullif", proj, literal("")),
  );
}
