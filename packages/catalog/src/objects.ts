/**
 * The schema objects, as plain data. They refer to each other by OID and to columns by number, so a
 * rename changes only the object itself and the SQL text that mentions it.
 */
import type { Integer } from '@minisql/types';

/** An object, or with `column` the column of that number in it. */
export type Dependency = Readonly<{ oid: number; column?: number }>;

/** An expression or a query as SQL text that binds the same under any search path. */
export type StoredSql = Readonly<{ sql: string; dependencies: readonly Dependency[] }>;

interface Named {
  readonly oid: number;
  readonly name: string;
  readonly comment?: string;
}

interface InSchema extends Named {
  readonly schema: number;
}

export interface Schema extends Named {
  readonly kind: 'schema';
  /** It belongs to one connection, and neither it nor its contents are stored or forked. */
  readonly temporary: boolean;
}

/** A column of a table or a view, or a field of a composite type. */
export interface TableColumn {
  readonly name: string;
  /** PostgreSQL's `attnum`: from 1, never reused, and unchanged when another column is dropped. */
  readonly number: number;
  readonly type: number;
  readonly modifier: number;
  readonly notNull: boolean;
  /** Bind it, and then convert it to the column's type as an assignment does. */
  readonly default: StoredSql | null;
  /** `GENERATED ALWAYS AS (…) STORED`, to be converted like a default. */
  readonly generated: StoredSql | null;
  readonly identity: Readonly<{ always: boolean; sequence: number }> | null;
  readonly collation?: string;
  readonly comment?: string;
}

interface WithColumns extends InSchema {
  readonly columns: readonly TableColumn[];
  /** The OIDs of the type of its rows, and of arrays of them. */
  readonly rowType: number;
  readonly arrayType: number;
}

interface WithOptions {
  /** Storage parameters, each as `name=value`. They have no effect. */
  readonly options?: readonly string[];
}

/** A stored table's layout never changes: whatever would change it fills another, with a new `storageId`. */
export interface Table extends WithColumns, WithOptions {
  readonly kind: 'table';
  /** A column's position in `columns` is its position in this stored table. */
  readonly storageId: number;
  /** The highest number that a column has ever had. */
  readonly lastColumnNumber: number;
  readonly persistence: 'permanent' | 'unlogged' | 'temporary';
  readonly onCommit: 'preserve' | 'delete' | 'drop';
  /** Of a materialized view, which is a table that only REFRESH writes. */
  readonly materialized: Readonly<{ query: StoredSql; populated: boolean }> | null;
}

export interface View extends WithColumns, WithOptions {
  readonly kind: 'view';
  /** Its columns are the view's by position; the names are those of `columns`. */
  readonly query: StoredSql;
  readonly checkOption: 'local' | 'cascaded' | null;
}

export interface Sequence extends InSchema {
  readonly kind: 'sequence';
  /** Names its counter in storage. A restart takes a new one, so that it can be rolled back. */
  readonly storageId: number;
  readonly type: number;
  readonly start: Integer;
  readonly increment: Integer;
  readonly min: Integer;
  readonly max: Integer;
  readonly cache: Integer;
  readonly cycle: boolean;
  /** The column with which it is dropped. */
  readonly ownedBy: Readonly<{ table: number; column: number }> | null;
}

/** A column by its number, or else an expression. */
export type IndexKey = Readonly<{
  column: number | null;
  expression: StoredSql | null;
  descending: boolean;
  nullsFirst: boolean;
  operatorClass?: string;
  collation?: string;
}>;

export type IndexMethod = 'btree' | 'hash' | 'gin' | 'gist' | 'spgist' | 'brin';

/** Its OID also names it within its stored table. See `hasStructure`. */
export interface Index extends InSchema, WithOptions {
  readonly kind: 'index';
  readonly table: number;
  readonly method: IndexMethod;
  readonly keys: readonly IndexKey[];
  readonly include: readonly number[];
  readonly predicate: StoredSql | null;
  readonly unique: boolean;
  readonly nullsDistinct: boolean;
  /** The primary key or unique constraint that it enforces, whose name it shares. */
  readonly constraint: number | null;
  /** Its constraint's. Such an index holds duplicates until they are checked. */
  readonly deferrable: boolean;
}

interface ConstraintBase extends InSchema {
  readonly kind: 'constraint';
  readonly table: number;
  /** The numbers of the columns that it constrains. */
  readonly columns: readonly number[];
  readonly deferrable: boolean;
  readonly initiallyDeferred: boolean;
  /** False after NOT VALID: new rows are checked, but older ones may break it. */
  readonly validated: boolean;
}

export interface CheckConstraint extends ConstraintBase {
  readonly type: 'check';
  readonly condition: StoredSql;
  /** `NO INHERIT` was written, which has no effect. */
  readonly noInherit?: boolean;
}

export interface KeyConstraint extends ConstraintBase {
  readonly type: 'primaryKey' | 'unique';
  readonly index: number;
}

export type ReferentialAction = 'noAction' | 'restrict' | 'cascade' | 'setNull' | 'setDefault';

export interface ForeignKey extends ConstraintBase {
  readonly type: 'foreignKey';
  readonly referencedTable: number;
  /** In the order of `columns`, which need not be the order of the index's keys. */
  readonly referencedColumns: readonly number[];
  readonly referencedIndex: number;
  readonly match: 'simple' | 'full';
  readonly onUpdate: ReferentialAction;
  readonly onDelete: ReferentialAction;
  /** The columns of `ON DELETE SET NULL (…)` or `SET DEFAULT (…)`. Null means all. */
  readonly onDeleteColumns: readonly number[] | null;
  /** After `DISABLE TRIGGER ALL` on its own table, whose writes it then lets pass. */
  readonly ignoresTable?: boolean;
  /** The same for the referenced table. */
  readonly ignoresReferencedTable?: boolean;
}

export type Constraint = CheckConstraint | KeyConstraint | ForeignKey;

/** `order` is the label's stored value, so it never changes. An added label cannot be used until it is committed. */
export type EnumLabel = Readonly<{ oid: number; label: string; order: number; isUncommitted?: boolean }>;

export interface EnumDefinition extends InSchema {
  readonly kind: 'enum';
  readonly arrayType: number;
  /** Sorted by `order`. */
  readonly labels: readonly EnumLabel[];
}

export interface CompositeDefinition extends InSchema {
  readonly kind: 'composite';
  readonly arrayType: number;
  /** The OID under which pg_class and pg_attribute list it. */
  readonly relationOid: number;
  readonly columns: readonly TableColumn[];
  readonly lastColumnNumber: number;
}

/** The condition reads the value as the column `value`. */
export type DomainConstraint = Named & Readonly<{ condition: StoredSql; validated: boolean }>;

export interface Domain extends InSchema {
  readonly kind: 'domain';
  readonly arrayType: number;
  readonly base: number;
  readonly modifier: number;
  readonly notNull: boolean;
  readonly default: StoredSql | null;
  readonly checks: readonly DomainConstraint[];
  readonly collation?: string;
}

export type RoutineParameter = Readonly<{
  name: string | null;
  /** `table` is a column of `RETURNS TABLE`. */
  mode: 'in' | 'out' | 'inout' | 'variadic' | 'table';
  type: number;
  default: StoredSql | null;
}>;

/** A function or a procedure. */
export interface Routine extends InSchema {
  readonly kind: 'routine';
  readonly procedure: boolean;
  readonly parameters: readonly RoutineParameter[];
  /** With output parameters, the type of the only one, or `record`. */
  readonly returns: number;
  readonly returnsSet: boolean;
  readonly language: 'sql' | 'plpgsql';
  readonly body: string;
  readonly volatility: 'immutable' | 'stable' | 'volatile';
  readonly strict: boolean;
  readonly securityDefiner: boolean;
  /** Its SET clauses, which hold while it runs. */
  readonly settings: readonly Readonly<{ name: string; value: string }>[];
}

export type TriggerEvent = 'insert' | 'update' | 'delete' | 'truncate';

export interface Trigger extends InSchema {
  readonly kind: 'trigger';
  /** A table or a view. */
  readonly table: number;
  readonly timing: 'before' | 'after' | 'insteadOf';
  readonly events: readonly TriggerEvent[];
  /** The columns of `UPDATE OF`. Empty means any. */
  readonly columns: readonly number[];
  readonly forEachRow: boolean;
  /** It reads the rows as `old` and `new`. */
  readonly when: StoredSql | null;
  readonly routine: number;
  readonly arguments: readonly string[];
  /** The names given by REFERENCING. */
  readonly oldTable: string | null;
  readonly newTable: string | null;
  /** Under which `session_replication_role` it fires. */
  readonly enabled: 'origin' | 'replica' | 'always' | 'disabled';
  readonly isConstraint: boolean;
  readonly deferrable: boolean;
  readonly initiallyDeferred: boolean;
}

export interface Extension extends InSchema {
  readonly kind: 'extension';
  readonly version: string;
}

/** What shares the names of a schema's tables. */
export type CatalogRelation = Table | View | Sequence | Index;
export type TypeDefinition = EnumDefinition | CompositeDefinition | Domain;
export type CatalogObject =
  Schema | CatalogRelation | Constraint | TypeDefinition | Routine | Trigger | Extension;

export type ObjectKind = CatalogObject['kind'];
export type ObjectOf<Kind extends ObjectKind> = Extract<CatalogObject, { kind: Kind }>;
