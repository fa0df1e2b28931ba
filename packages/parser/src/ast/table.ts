/** Statements that define and change relations. Tablespaces cannot change a result, and leave no trace. */
import type { NodeOf, NullsOrder, Option, QualifiedName, SortDirection, TypeName } from './common.js';
import type { Expr } from './expression.js';
import type { Query } from './query.js';
import type { Execute } from './session.js';

export type TableStatement =
  | CreateTable
  | CreateTableAs
  | CreateView
  | RefreshMaterializedView
  | CreateIndex
  | CreateSequence
  | AlterSequence
  | AlterTable
  | Truncate;

export type Persistence = 'permanent' | 'temporary' | 'unlogged';
export type OnCommit = 'preserve rows' | 'delete rows' | 'drop';
export type IdentityMode = 'always' | 'by default';
export type RelationType = 'table' | 'view' | 'materialized view' | 'index' | 'sequence';

export type CreateTable = NodeOf<
  'createTable',
  {
    name: QualifiedName;
    persistence: Persistence;
    ifNotExists: boolean;
    elements: readonly (ColumnDefinition | Constraint | LikeClause)[];
    options: readonly Option[];
    onCommit: OnCommit | null;
  }
>;

export type ColumnDefinition = NodeOf<
  'columnDefinition',
  { name: string; type: TypeName; collation: QualifiedName | null; constraints: readonly ColumnConstraint[] }
>;

export type LikeOption =
  | 'comments'
  | 'compression'
  | 'constraints'
  | 'defaults'
  | 'generated'
  | 'identity'
  | 'indexes'
  | 'statistics'
  | 'storage';

/** `LIKE table …`, with `including` being what its INCLUDING and EXCLUDING options come to */
export type LikeClause = NodeOf<'likeTable', { table: QualifiedName; including: readonly LikeOption[] }>;

/** A constraint of a table. One that is written on a column has that column in its `columns`. */
export type Constraint = CheckConstraint | KeyConstraint | ForeignKeyConstraint;

export type ColumnConstraint =
  | Constraint
  | NodeOf<'notNull', { name: string | null }>
  | NodeOf<'nullable'>
  | NodeOf<'columnDefault', { expression: Expr }>
  /** `GENERATED ALWAYS AS (expression) STORED` */
  | NodeOf<'generated', { expression: Expr }>
  | IdentityClause;

export type IdentityClause = NodeOf<'identity', { mode: IdentityMode; options: readonly SequenceOption[] }>;

export type Deferral = Readonly<{ deferrable: boolean; initiallyDeferred: boolean }>;

export type CheckConstraint = NodeOf<
  'check',
  { name: string | null; expression: Expr; notValid: boolean; noInherit: boolean }
>;

/** `PRIMARY KEY (columns)` or `UNIQUE (columns)`; with `USING INDEX index` there are no columns. */
export type KeyConstraint = NodeOf<
  'key',
  Deferral & {
    name: string | null;
    primary: boolean;
    columns: readonly string[];
    include: readonly string[];
    nullsNotDistinct: boolean;
    index: string | null;
    options: readonly Option[];
  }
>;

export type ReferentialAction = 'no action' | 'restrict' | 'cascade' | 'set null' | 'set default';

export type ForeignKeyConstraint = NodeOf<
  'foreignKey',
  Deferral & {
    name: string | null;
    columns: readonly string[];
    table: QualifiedName;
    referencedColumns: readonly string[];
    match: 'simple' | 'full';
    onUpdate: ReferentialAction;
    onDelete: ReferentialAction;
    /** `ON DELETE SET NULL (onDeleteColumns)` */
    onDeleteColumns: readonly string[];
    notValid: boolean;
  }
>;

/** `CREATE TABLE … AS`, `SELECT … INTO` or `CREATE MATERIALIZED VIEW` */
export type CreateTableAs = NodeOf<
  'createTableAs',
  {
    name: QualifiedName;
    materializedView: boolean;
    persistence: Persistence;
    ifNotExists: boolean;
    columns: readonly string[];
    options: readonly Option[];
    onCommit: OnCommit | null;
    query: Query | Execute;
    withData: boolean;
  }
>;

/** A RECURSIVE view is given as the `WITH RECURSIVE` query that it stands for. */
export type CreateView = NodeOf<
  'createView',
  {
    name: QualifiedName;
    orReplace: boolean;
    persistence: Persistence;
    columns: readonly string[];
    options: readonly Option[];
    query: Query;
    checkOption: 'local' | 'cascaded' | null;
  }
>;

export type RefreshMaterializedView = NodeOf<
  'refreshMaterializedView',
  { name: QualifiedName; concurrently: boolean; withData: boolean }
>;

export type CreateIndex = NodeOf<
  'createIndex',
  {
    name: string | null;
    table: QualifiedName;
    unique: boolean;
    concurrently: boolean;
    ifNotExists: boolean;
    method: string | null;
    elements: readonly IndexElement[];
    include: readonly IndexElement[];
    nullsNotDistinct: boolean;
    options: readonly Option[];
    where: Expr | null;
  }
>;

/** A plain column is a `column` expression. */
export type IndexElement = NodeOf<
  'indexElement',
  {
    expression: Expr;
    collation: QualifiedName | null;
    operatorClass: QualifiedName | null;
    operatorClassOptions: readonly Option[];
    direction: SortDirection | null;
    nulls: NullsOrder | null;
  }
>;

/** Options are listed as written, repeats included. A number is text, since it may need 64 bits. */
export type SequenceOption = NodeOf<
  'sequenceOption',
  | { name: 'as'; type: TypeName }
  | { name: 'increment' | 'start' | 'cache'; value: string }
  /** Null for NO MINVALUE, NO MAXVALUE and a bare RESTART. */
  | { name: 'minvalue' | 'maxvalue' | 'restart'; value: string | null }
  | { name: 'cycle'; value: boolean }
  /** The parts of `[schema.]table.column`, or none for OWNED BY NONE. */
  | { name: 'owned by'; column: readonly string[] }
  | { name: 'sequence name'; sequence: QualifiedName }
  /** `SET GENERATED …`, only when altering an identity column */
  | { name: 'generated'; mode: IdentityMode }
>;

export type CreateSequence = NodeOf<
  'createSequence',
  { name: QualifiedName; persistence: Persistence; ifNotExists: boolean; options: readonly SequenceOption[] }
>;

export type AlterSequence = NodeOf<
  'alterSequence',
  { name: QualifiedName; ifExists: boolean; options: readonly SequenceOption[] }
>;

/** RENAME, SET SCHEMA and a lone OWNER TO are statements of their own, the same for all objects. */
export type AlterTable = NodeOf<
  'alterTable',
  { objectType: RelationType; name: QualifiedName; ifExists: boolean; actions: readonly AlterTableAction[] }
>;

export type AlterTableAction =
  | NodeOf<'addColumn', { column: ColumnDefinition; ifNotExists: boolean }>
  | NodeOf<'dropColumn', { column: string; ifExists: boolean; cascade: boolean }>
  | NodeOf<
      'setColumnType',
      { column: string; type: TypeName; collation: QualifiedName | null; using: Expr | null }
    >
  /** `expression` is null for DROP DEFAULT. */
  | NodeOf<'setColumnDefault', { column: string; expression: Expr | null }>
  | NodeOf<'setColumnNotNull', { column: string; notNull: boolean }>
  | NodeOf<'dropExpression', { column: string; ifExists: boolean }>
  | NodeOf<'addIdentity', { column: string; identity: IdentityClause }>
  | NodeOf<'alterIdentity', { column: string; options: readonly SequenceOption[] }>
  | NodeOf<'dropIdentity', { column: string; ifExists: boolean }>
  | ConstraintAction
  | NodeOf<'alterConstraint', Deferral & { name: string }>
  /** `ENABLE [REPLICA | ALWAYS] TRIGGER` or `DISABLE TRIGGER`; `name` is null for ALL and USER. */
  | NodeOf<
      'setTriggerState',
      { name: string | null; all: boolean; state: 'enable' | 'enable replica' | 'enable always' | 'disable' }
    >
  /** `SET (options)` or `RESET (options)` */
  | NodeOf<'setOptions', { column: string | null; reset: boolean; options: readonly Option[] }>
  /** What cannot change a result: an owner, tablespace, clustering, logging, or a column's storage. */
  | NodeOf<'physicalSetting', { column: string | null; setting: PhysicalSetting; value: string | null }>;

export type PhysicalSetting =
  | 'owner to'
  | 'cluster on'
  | `set ${'statistics' | 'storage' | 'compression' | 'tablespace' | 'access method'}`
  | `set ${'logged' | 'unlogged' | 'without cluster' | 'without oids'}`
  | `replica identity ${'using index' | 'default' | 'full' | 'nothing'}`
  | `${'disable' | 'no force'} row level security`;

/** What can be done to the constraints of a table and of a domain. */
export type ConstraintAction =
  | NodeOf<'addConstraint', { constraint: Constraint }>
  | NodeOf<'dropConstraint', { name: string; ifExists: boolean; cascade: boolean }>
  | NodeOf<'validateConstraint', { name: string }>;

export type Truncate = NodeOf<
  'truncate',
  { tables: readonly QualifiedName[]; restartIdentity: boolean; cascade: boolean }
>;
