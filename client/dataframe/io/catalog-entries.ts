/** What the catalog tells of the things in it, under Spark's names. */

export interface CatalogInfo {
  readonly name: string;
  readonly description: string | null;
}

export interface DatabaseInfo extends CatalogInfo {
  readonly catalog: string | null;
  readonly locationUri: string | null;
}

interface MemberInfo extends CatalogInfo {
  readonly catalog: string | null;
  /** The database, in parts. */
  readonly namespace: readonly string[] | null;
  readonly isTemporary: boolean;
}

export interface TableInfo extends MemberInfo {
  /** Such as `MANAGED`, `EXTERNAL`, `VIEW` or `TEMPORARY`. */
  readonly tableType: string;
}

export interface FunctionInfo extends MemberInfo {
  readonly className: string | null;
}

export interface ColumnInfo extends CatalogInfo {
  /** As SQL spells it, such as `array<int>`. */
  readonly dataType: string;
  readonly nullable: boolean;
  readonly isPartition: boolean;
  readonly isBucket: boolean;
  readonly isCluster: boolean;
}
