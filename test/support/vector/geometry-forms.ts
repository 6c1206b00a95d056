import fc from "fast-check";
import { withPeers } from "../python-peers.js";

/** One geometry as GEOS writes it. Bytes are in hexadecimal. */
export interface GeometryForms {
  wkt: string;
  /** Little-endian ISO WKB. */
  iso: string;
  /** WKB and EWKB in both byte orders, each with the SRID that it carries. */
  binary: [string, number][];
  xy: number[];
}

function wktWith(tag: string): fc.Arbitrary<string> {
  const number = fc.oneof(
    fc.integer(),
    fc.double({ noNaN: true, noDefaultInfinity: true }).filter((n) => n !== 0),
  );
  const vertex = fc.array(number, { minLength: 2 + tag.length, maxLength: 2 + tag.length }).map((n) => n.join(" "));
  const some = (item: fc.Arbitrary<string>, minLength: number) => fc.array(item, { minLength, maxLength: 4 });
  const orEmpty = (text: fc.Arbitrary<string>) => fc.oneof({ arbitrary: text, weight: 6 }, fc.constant("EMPTY"));
  const list = (item: fc.Arbitrary<string>, least = 1) => orEmpty(some(item, least).map((items) => `(${items})`));
  const point = orEmpty(vertex.map((text) => `(${text})`));
  const line = list(vertex, 2);
  const polygon = list(some(vertex, 3).map((ring) => `(${ring},${ring[0]})`));
  const named = (name: string, body: fc.Arbitrary<string>) => body.map((text) => `${name} ${tag} ${text}`);
  const simple = Object.entries({ POINT: point, LINESTRING: line, POLYGON: polygon }).flatMap(([name, body]) => [
    named(name, body),
    // GEOS forgets the dimensions of a collection with no members.
    named(`MULTI${name}`, list(body)).filter((text) => tag === "" || !text.endsWith("EMPTY")),
  ]);
  const collection = (member: fc.Arbitrary<string>) =>
    named(
      "GEOMETRYCOLLECTION",
      some(member, 1).map((items) => `(${items})`),
    );
  return fc.oneof(...simple, collection(fc.oneof(...simple, collection(fc.oneof(...simple)))));
}

/** Seeded geometries of every type and dimension, with empty ones and empty members among them. */
export function geometryForms(count: number): Promise<GeometryForms[]> {
  const texts = fc.sample(fc.oneof(...["", "Z", "M", "ZM"].map(wktWith)), { seed: 1, numRuns: count });
  return withPeers(
    `
import shapely
def forms(wkt):
    geometry = shapely.set_srid(shapely.from_wkt(wkt), 3857)
    def wkb(order, flavor, srid):
        return shapely.to_wkb(geometry, byte_order=order, flavor=flavor, include_srid=srid > 0).hex()
    kinds = [("iso", 0), ("extended", 0), ("extended", 3857)]
    binary = [[wkb(order, flavor, srid), srid] for order in (0, 1) for flavor, srid in kinds]
    return dict(wkt=wkt, iso=wkb(1, "iso", 0), binary=binary, xy=shapely.get_coordinates(geometry).ravel().tolist())
print(json.dumps([forms(wkt) for wkt in given]))`,
    texts,
  );
}
