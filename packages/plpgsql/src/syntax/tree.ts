/** A parsed body. Variables are numbered slots, and the SQL inside is already parsed. */
import type * as sql from '@minisql/parser';
import type { SqlType } from '@minisql/types';
import type { Namespace } from './namespace.js';

/** What the parser must know of the routine that a body belongs to. */
export interface Signature {
  readonly kind: 'function' | 'procedure' | 'trigger' | 'block';
  readonly name: string;
  /** Outputs too. They take the first slots, in this order. */
  readonly parameters: readonly Readonly<{ name: string | null; isOutput: boolean }>[];
  readonly returnsSet: boolean;
  readonly returnsVoid: boolean;
}

/** A SQL statement within a body. An expression is the SELECT of it. */
export interface EmbeddedSql {
  /** Counts from 0 within the body, so that plans can be kept in an array. */
  readonly id: number;
  readonly text: string;
  readonly statement: sql.Statement;
  /** The variables that it can see. */
  readonly names: Namespace;
}

export type TypeSource =
  | Readonly<{ kind: 'parameter' | 'result' | 'triggerRow' }>
  | Readonly<{ kind: 'fixed'; type: SqlType }>
  | Readonly<{ kind: 'named'; name: sql.TypeName }>
  /** `variable%TYPE` or `variable.field%TYPE` */
  | Readonly<{ kind: 'variable'; slot: number; field: string | null }>
  /** `table%ROWTYPE` or `table.column%TYPE` */
  | Readonly<{ kind: 'relation'; schema: string | null; name: string; column: string | null }>;

export type BoundCursor = Readonly<{
  parameters: readonly Variable[];
  query: EmbeddedSql;
  scroll: boolean | null;
}>;

export interface Variable {
  readonly slot: number;
  readonly name: string;
  readonly type: TypeSource;
  readonly isConstant?: boolean;
  readonly notNull?: boolean;
  readonly initial?: EmbeddedSql;
  readonly cursor?: BoundCursor;
}

export type Subscript = Readonly<{ slice: boolean; lower: EmbeddedSql | null; upper: EmbeddedSql | null }>;

/** A variable, or a part of one. A string in `path` is a field. */
export type Target = Readonly<{ variable: Variable; path: readonly (string | readonly Subscript[])[] }>;

export type Into = Readonly<{ strict: boolean; targets: readonly Target[] }>;

export type DynamicSql = Readonly<{ kind: 'dynamic'; text: EmbeddedSql; using: readonly EmbeddedSql[] }>;
export type QuerySource = Readonly<{ kind: 'static'; query: EmbeddedSql }> | DynamicSql;

/** `args` are in the order of the cursor's parameters. */
export type CursorSource = Readonly<{ kind: 'cursor'; cursor: BoundCursor; args: readonly EmbeddedSql[] }>;

export type Branch = Readonly<{ condition: EmbeddedSql; body: readonly Statement[] }>;

/** A condition is a SQLSTATE, or `others`. */
export type Handler = Readonly<{ conditions: readonly string[]; body: readonly Statement[] }>;

export type Severity = 'debug' | 'log' | 'info' | 'notice' | 'warning' | 'exception';
export type RaiseOption =
  'errcode' | 'message' | 'detail' | 'hint' | 'column' | 'constraint' | 'datatype' | 'table' | 'schema';

/** Stands for one block or loop, which EXIT and CONTINUE name. */
export type Landmark = Readonly<{ label: string | null; isLoop: boolean }>;

type Loop = Readonly<{ landmark: Landmark; body: readonly Statement[] }>;

interface Fields {
  block: {
    landmark: Landmark;
    variables: readonly Variable[];
    body: readonly Statement[];
    exceptions: Readonly<{ state: Variable; message: Variable; handlers: readonly Handler[] }> | null;
  };
  assign: { target: Target; value: EmbeddedSql };
  if: { branches: readonly Branch[]; otherwise: readonly Statement[] };
  case: {
    /** The conditions compare this variable. */
    subject: Readonly<{ variable: Variable; value: EmbeddedSql }> | null;
    branches: readonly Branch[];
    otherwise: readonly Statement[] | null;
  };
  while: Loop & { condition: EmbeddedSql | null };
  forRange: Loop & {
    variable: Variable;
    reverse: boolean;
    from: EmbeddedSql;
    to: EmbeddedSql;
    step: EmbeddedSql | null;
  };
  forRows: Loop & { targets: readonly Target[]; source: QuerySource };
  forCursor: Loop & { variable: Variable; cursor: Variable; source: CursorSource };
  foreach: Loop & { targets: readonly Target[]; slice: number; array: EmbeddedSql };
  exit: { landmark: Landmark; continues: boolean; condition: EmbeddedSql | null };
  return: { value: EmbeddedSql | null };
  returnNext: { value: EmbeddedSql | null };
  returnQuery: { source: QuerySource };
  raise: {
    severity: Severity;
    /** As it was written, with the SQLSTATE that it stands for. */
    condition: Readonly<{ name: string; code: string }> | null;
    /** The text around the placeholders of the format. */
    pieces: readonly string[] | null;
    args: readonly EmbeddedSql[];
    options: readonly Readonly<{ name: RaiseOption; value: EmbeddedSql }>[];
  };
  reraise: unknown;
  assert: { condition: EmbeddedSql; message: EmbeddedSql | null };
  diagnostics: { stacked: boolean; items: readonly Readonly<{ target: Target; item: string }>[] };
  sql: { query: EmbeddedSql; into: Into | null };
  perform: { query: EmbeddedSql };
  /** `targets` has, for each argument, the variable that it names, if it does. */
  call: { query: EmbeddedSql; targets: readonly (Target | null)[] };
  execute: { source: DynamicSql; into: Into | null };
  open: { cursor: Variable; source: QuerySource | CursorSource; scroll: boolean | null };
  fetch: {
    cursor: Variable;
    direction: sql.Fetch['direction'];
    count: number | 'all' | EmbeddedSql;
    /** Null for MOVE. */
    targets: readonly Target[] | null;
  };
  close: { cursor: Variable };
  endTransaction: { commits: boolean; chain: boolean };
}

export type StatementKind = keyof Fields;

/** What the rule for a statement gives. Its line is added afterwards. */
export type Clause<Kind extends StatementKind = StatementKind> = {
  [Each in Kind]: Readonly<{ kind: Each } & Fields[Each]>;
}[Kind];

export type Statement<Kind extends StatementKind = StatementKind> = Clause<Kind> & Readonly<{ line: number }>;

export interface Program {
  readonly signature: Signature;
  /** By slot. */
  readonly variables: readonly Variable[];
  readonly outputs: readonly Variable[];
  readonly found: Variable;
  readonly block: Statement<'block'>;
  /** What a name means when it is both a column and a variable. */
  readonly onConflict: 'error' | 'variable' | 'column';
}
