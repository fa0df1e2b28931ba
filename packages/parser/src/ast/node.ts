import type { Alias, Option, QualifiedName, TypeName } from './common.js';
import type {
  CaseBranch,
  Expr,
  FrameBound,
  SortKey,
  Subscript,
  WindowFrame,
  WindowSpec,
} from './expression.js';
import type { AttributeAction, DomainAction, FunctionBody, FunctionParameter, ObjectRef } from './object.js';
import type {
  CommonTable,
  CycleClause,
  FromItem,
  GroupingSet,
  LockingClause,
  NamedWindow,
  SearchClause,
  TableFunction,
  TableSample,
  Target,
  TypedName,
  WithClause,
} from './query.js';
import type { MaintenanceTarget } from './session.js';
import type { Statement } from './statement.js';
import type {
  AlterTableAction,
  ColumnConstraint,
  ColumnDefinition,
  IndexElement,
  LikeClause,
  SequenceOption,
} from './table.js';
import type { Assignment, ColumnTarget, MergeAction, MergeClause, OnConflict } from './write.js';

/** Any node of a tree. */
export type Node =
  | Alias
  | AlterTableAction
  | Assignment
  | AttributeAction
  | CaseBranch
  | ColumnConstraint
  | ColumnDefinition
  | ColumnTarget
  | CommonTable
  | CycleClause
  | DomainAction
  | Expr
  | FrameBound
  | FromItem
  | FunctionBody
  | FunctionParameter
  | GroupingSet
  | IndexElement
  | LikeClause
  | LockingClause
  | MaintenanceTarget
  | MergeAction
  | MergeClause
  | NamedWindow
  | ObjectRef
  | OnConflict
  | Option
  | QualifiedName
  | SearchClause
  | SequenceOption
  | SortKey
  | Statement
  | Subscript
  | TableFunction
  | TableSample
  | Target
  | TypeName
  | TypedName
  | WindowFrame
  | WindowSpec
  | WithClause;

/** The node that has a given `kind`. */
export type NodeByKind<Kind extends Node['kind']> = Node & { kind: Kind };
