/** Statements that define and change every kind of object but relations. */
import type { NodeOf, Option, QualifiedName, TypeName } from './common.js';
import type { Expr } from './expression.js';
import type { TypedName } from './query.js';
import type { SetVariable } from './session.js';
import type { Statement } from './statement.js';
import type { ColumnConstraint, ConstraintAction, Deferral, RelationType } from './table.js';

export type ObjectStatement =
  | CreateSchema
  | CreateEnum
  | AddEnumValue
  | RenameEnumValue
  | CreateCompositeType
  | AlterCompositeType
  | CreateDomain
  | AlterDomain
  | CreateFunction
  | AlterFunction
  | CreateTrigger
  | CreateExtension
  | CreateRole
  | AlterRole
  | CreateDatabase
  | Drop
  | Rename
  | SetSchema
  | SetOwner
  | CommentOn;

export type RoutineType = 'function' | 'procedure' | 'routine';

export type ObjectType =
  | RelationType
  | RoutineType
  | 'schema'
  | 'type'
  | 'domain'
  | 'extension'
  | 'role'
  | 'database'
  | 'column'
  | 'constraint'
  | 'domain constraint'
  | 'attribute'
  | 'trigger';

/** Names an object. For a column, constraint, attribute or trigger, `name` is that of its table or type. */
export type ObjectRef = NodeOf<
  'object',
  {
    name: QualifiedName;
    /** The name of the column, constraint, attribute or trigger. */
    member: string | null;
    /** A routine's parameters, or null where no list was written. */
    parameters: readonly FunctionParameter[] | null;
  }
>;

export type Drop = NodeOf<
  'drop',
  {
    objectType: ObjectType;
    objects: readonly ObjectRef[];
    ifExists: boolean;
    cascade: boolean;
    concurrently: boolean;
    /** `DROP DATABASE … WITH (FORCE)` */
    force: boolean;
  }
>;

type Alteration = Readonly<{ objectType: ObjectType; object: ObjectRef; ifExists: boolean }>;

export type Rename = NodeOf<'rename', Alteration & { newName: string }>;
export type SetSchema = NodeOf<'setSchema', Alteration & { schema: string }>;
/** Here and wherever a role is named, CURRENT_USER and its like are given as `current_user`. */
export type SetOwner = NodeOf<'setOwner', Alteration & { owner: string }>;

export type CommentOn = NodeOf<
  'commentOn',
  { objectType: ObjectType; object: ObjectRef; text: string | null }
>;

export type CreateSchema = NodeOf<
  'createSchema',
  { name: string; ifNotExists: boolean; owner: string | null; elements: readonly Statement[] }
>;

export type CreateEnum = NodeOf<'createEnum', { name: QualifiedName; labels: readonly string[] }>;

export type AddEnumValue = NodeOf<
  'addEnumValue',
  { name: QualifiedName; label: string; ifNotExists: boolean; before: string | null; after: string | null }
>;

export type RenameEnumValue = NodeOf<
  'renameEnumValue',
  { name: QualifiedName; label: string; newLabel: string }
>;

export type CreateCompositeType = NodeOf<
  'createCompositeType',
  { name: QualifiedName; attributes: readonly TypedName[] }
>;

export type AlterCompositeType = NodeOf<
  'alterCompositeType',
  { name: QualifiedName; actions: readonly AttributeAction[] }
>;

export type AttributeAction =
  | NodeOf<'addAttribute' | 'setAttributeType', { attribute: TypedName; cascade: boolean }>
  | NodeOf<'dropAttribute', { name: string; ifExists: boolean; cascade: boolean }>;

export type CreateDomain = NodeOf<
  'createDomain',
  {
    name: QualifiedName;
    type: TypeName;
    collation: QualifiedName | null;
    constraints: readonly ColumnConstraint[];
  }
>;

export type AlterDomain = NodeOf<'alterDomain', { name: QualifiedName; action: DomainAction }>;

export type DomainAction =
  | ConstraintAction
  | NodeOf<'setDomainDefault', { expression: Expr | null }>
  | NodeOf<'setDomainNotNull', { notNull: boolean }>;

/** The columns of `RETURNS TABLE (…)` come last, with the mode `table`. */
export type FunctionParameter = NodeOf<
  'functionParameter',
  {
    mode: 'in' | 'out' | 'inout' | 'variadic' | 'table';
    name: string | null;
    type: TypeName;
    default: Expr | null;
  }
>;

/** A trait that was not written is null. The parser refuses one that is written twice. */
export type FunctionTraits = Readonly<{
  volatility: 'immutable' | 'stable' | 'volatile' | null;
  strict: boolean | null;
  securityDefiner: boolean | null;
  leakproof: boolean | null;
  parallel: string | null;
  cost: number | null;
  rows: number | null;
  settings: readonly SetVariable[];
}>;

export type CreateFunction = NodeOf<
  'createFunction',
  FunctionTraits & {
    name: QualifiedName;
    procedure: boolean;
    orReplace: boolean;
    parameters: readonly FunctionParameter[];
    /** Null with RETURNS TABLE, and where no RETURNS was written. */
    returns: TypeName | null;
    /** RETURNS SETOF or RETURNS TABLE */
    returnsSet: boolean;
    language: string | null;
    body: FunctionBody | null;
  }
>;

export type FunctionBody =
  /** `AS 'text'` */
  | NodeOf<'textBody', { text: string }>
  /** `RETURN expression` */
  | NodeOf<'returnBody', { expression: Expr }>
  /** `BEGIN ATOMIC statements END`. A RETURN among them is given as a SELECT. */
  | NodeOf<'atomicBody', { statements: readonly Statement[] }>;

export type AlterFunction = NodeOf<
  'alterFunction',
  FunctionTraits & { objectType: RoutineType; object: ObjectRef }
>;

export type TriggerEvent = 'insert' | 'update' | 'delete' | 'truncate';

export type CreateTrigger = NodeOf<
  'createTrigger',
  Deferral & {
    name: string;
    orReplace: boolean;
    constraint: boolean;
    timing: 'before' | 'after' | 'instead of';
    events: readonly TriggerEvent[];
    /** `UPDATE OF columns` */
    columns: readonly string[];
    table: QualifiedName;
    /** `REFERENCING OLD TABLE AS oldTable NEW TABLE AS newTable` */
    oldTable: string | null;
    newTable: string | null;
    forEachRow: boolean;
    when: Expr | null;
    function: QualifiedName;
    args: readonly string[];
  }
>;

export type CreateExtension = NodeOf<
  'createExtension',
  { name: string; ifNotExists: boolean; schema: string | null; version: string | null; cascade: boolean }
>;

/**
 * The options are `password` (null for PASSWORD NULL), `connection limit`, `valid until`, and bare words
 * such as `nosuperuser`. CREATE USER has `login`, which such a word may override.
 */
export type CreateRole = NodeOf<'createRole', { name: string; login: boolean; options: readonly Option[] }>;
export type AlterRole = NodeOf<'alterRole', { name: string; options: readonly Option[] }>;

/** The options are such as `template`, `owner` and `encoding`; DEFAULT is null. */
export type CreateDatabase = NodeOf<'createDatabase', { name: string; options: readonly Option[] }>;
