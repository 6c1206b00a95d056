import { InputError } from "../../input-error.js";
import { withReader } from "../files/byte-reader.js";
import { FEATURE_ID } from "../schema/attribute.js";
import { TEXT } from "../schema/value-kinds.js";
import { splitEnd } from "../split-size.js";
import type { VectorOptions } from "../vector-options.js";
import type { FeatureParser, Property } from "./feature-parser.js";
import { FeatureWalker } from "./feature-walker.js";
import type { FeatureRange, GeoJsonFindings } from "./geojson-findings.js";
import type { GeoJsonProbe } from "./geojson-probe.js";
import { NULL } from "./json-cursor.js";
import { kindOf } from "./json-value.js";

export function inspectGeoJson(probe: GeoJsonProbe, options: VectorOptions): Promise<GeoJsonFindings> {
  const { source, start, end } = probe;
  return withReader(source, async (reader) => {
    const walker = new FeatureWalker(reader, start, end, "top", options.multi);
    const survey = new Survey(walker, probe);
    while (await walker.load()) survey.addWindow();
    if (walker.topValues === 0 && !probe.mayBeEmpty) {
      throw new InputError(`${source.name}: the file is empty. Copy or download it again.`);
    }
    return survey.findings();
  });
}

class Survey {
  private readonly kinds = new Map<Property, number>();
  private readonly ranges: FeatureRange[] = [];
  private readonly idProperty: Property;
  private idKinds = 0;
  private hasOwnIds = false;
  private largestFeatureBytes = 0;
  private rangeEnd = 0;

  constructor(
    private readonly walker: FeatureWalker,
    private readonly probe: GeoJsonProbe,
  ) {
    this.idProperty = walker.feature.property("id");
  }

  addWindow(): void {
    const { feature } = this.walker;
    while (this.walker.next(undefined)) {
      this.addToRange();
      this.addProperties(feature);
      if (feature.id.token !== NULL) this.addId(feature);
      this.largestFeatureBytes = Math.max(this.largestFeatureBytes, feature.geometryBytes);
    }
  }

  findings(): GeoJsonFindings {
    const { ranges, hasOwnIds, largestFeatureBytes } = this;
    const attributes = [...this.kinds].map(([{ name }, kinds]) => ({ name, repeat: 0, kinds }));
    if (this.idKinds !== 0) attributes.push({ name: "id", repeat: FEATURE_ID, kinds: this.idKinds });
    const { crs } = this.walker.feature.declared;
    const { format, source } = this.probe;
    return { format, source, attributes, hasOwnIds, ...(crs && { crs }), ranges, largestFeatureBytes };
  }

  private addToRange(): void {
    const { featureStart, featureContext, position } = this.walker;
    const done = featureStart - this.probe.start;
    if (done >= this.rangeEnd) {
      this.ranges.push({ start: featureStart, context: featureContext, count: 0, bytes: 0 });
      this.rangeEnd = splitEnd(done, this.probe.splitBytes);
    }
    const range = this.ranges[this.ranges.length - 1];
    range.count++;
    range.bytes = position - range.start;
  }

  private addProperties({ json, present, presentCount }: FeatureParser): void {
    for (let i = 0; i < presentCount; i++) {
      const known = this.kinds.get(present[i]);
      // Nothing is wider than text.
      if (known !== undefined && known & TEXT) continue;
      const kinds = (known ?? 0) | kindOf(json, present[i]);
      if (kinds !== known) this.kinds.set(present[i], kinds);
    }
  }

  private addId(feature: FeatureParser): void {
    const { json, id } = feature;
    const twin = this.idProperty;
    this.idKinds |= kindOf(json, id);
    this.hasOwnIds ||=
      !feature.has(twin) || json.bytes.compare(json.bytes, id.start, id.end, twin.start, twin.end) !== 0;
  }
}
