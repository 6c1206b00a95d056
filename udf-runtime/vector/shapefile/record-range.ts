/** Consecutive records, deleted ones included. */
export interface RecordRange {
  first: number;
  count: number;
  /** Their place in the .shp, which matters only without a .shx. */
  start: number;
  end: number;
  /** In the .shp and the .dbf together. */
  bytes: number;
}
