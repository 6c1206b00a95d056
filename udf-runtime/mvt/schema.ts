/** The numbers of the Mapbox Vector Tile specification, version 2.1. A tag is a field's number with its wire type. */

export const GeometryType = { point: 1, line: 2, polygon: 3 } as const;

export const TILE_LAYER = 0x1a;
export const LayerTag = { name: 0x0a, feature: 0x12, key: 0x1a, value: 0x22, extent: 0x28, version: 0x78 } as const;
export const FeatureTag = { id: 0x08, tags: 0x12, type: 0x18, geometry: 0x22 } as const;
export const ValueTag = { string: 0x0a, double: 0x19, int: 0x20, bool: 0x38 } as const;

export const DEFAULT_EXTENT = 4096;
