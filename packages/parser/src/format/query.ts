import { quoteIdentifier } from '@minisql/lexer';
import type {
  Assignment,
  ColumnTarget,
  CommonTable,
  CycleClause,
  FromItem,
  FunctionTable,
  GroupingSet,
  Join,
  LockingClause,
  MergeAction,
  MergeClause,
  NamedWindow,
  OnConflict,
  Query,
  SearchClause,
  Select,
  TableFunction,
  TableSample,
  Target,
  TypedName,
  WithClause,
  WriteStatement,
} from '../ast/index.js';
import { Precedence, SET_PRECEDENCE } from '../syntax/precedence.js';
import { above } from './expression.js';
import { type Formats, named, nameList, names, type Printer, upper, words } from './printer.js';

type QueryPart =
  | CommonTable
  | CycleClause
  | FromItem
  | GroupingSet
  | LockingClause
  | NamedWindow
  | SearchClause
  | TableFunction
  | TableSample
  | Target
  | TypedName
  | WithClause;
type WritePart = Assignment | ColumnTarget | MergeAction | MergeClause | OnConflict;

function withClauses(query: Query, printer: Printer, printBody: () => string): string {
  const { limit, withTies } = query;
  return printer.lines(
    printer.clause('', query.with),
    printBody(),
    printer.wrapped('ORDER BY', query.orderBy),
    !withTies && printer.clause('LIMIT', limit),
    printer.clause('OFFSET', query.offset),
    withTies && limit && `FETCH FIRST ${above(printer, limit, Precedence.cast)} ROWS WITH TIES`,
    printer.list(query.locking, ' '),
  );
}

function formatSelect(select: Select, printer: Printer): string {
  const keyword = words('SELECT', select.distinct && 'DISTINCT', printer.group('ON', select.distinctOn));
  return printer.lines(
    printer.wrapped(keyword, select.targets) || keyword,
    printer.wrapped('FROM', select.from),
    printer.clause('WHERE', select.where),
    printer.wrapped(select.groupDistinct ? 'GROUP BY DISTINCT' : 'GROUP BY', select.groupBy),
    printer.clause('HAVING', select.having),
    printer.wrapped('WINDOW', select.windows),
  );
}

function setOperand(printer: Printer, query: Query, floor: number): string {
  const hasClauses = Boolean(
    query.with ?? query.limit ?? query.offset ?? query.orderBy[0] ?? query.locking[0],
  );
  const loose = query.kind === 'setOperation' && SET_PRECEDENCE[query.operator] <= floor;
  return hasClauses || loose ? printer.block([query]) : printer.node(query);
}

function formatJoin(join: Join, printer: Printer): string {
  const nested = join.right.kind === 'join' && join.right.alias === null;
  const text = printer.lines(
    printer.node(join.left),
    words(
      join.natural && 'NATURAL',
      join.type !== 'inner' && upper(join.type),
      'JOIN',
      nested ? printer.block([join.right]) : printer.node(join.right),
      printer.clause('ON', join.on),
      nameList(join.using, 'USING'),
      named('AS', join.usingAlias),
    ),
  );
  return join.alias === null ? text : `(${text}) ${printer.node(join.alias)}`;
}

function formatFunctionTable(
  { lateral, functions, ordinality, alias }: FunctionTable,
  printer: Printer,
): string {
  const [{ call, columns }] = functions;
  const single = functions.length === 1 && (columns.length === 0 || (!ordinality && !alias?.columns.length));
  return words(
    lateral && 'LATERAL',
    single ? bareCall(printer, call) : printer.group('ROWS FROM', functions),
    ordinality && 'WITH ORDINALITY',
    printer.clause('', alias),
    single && printer.group(alias === null ? 'AS' : '', columns),
  );
}

function bareCall(printer: Printer, call: TableFunction['call']): string {
  return call.kind === 'cast'
    ? `CAST(${printer.node(call.operand)} AS ${printer.node(call.type)})`
    : printer.node(call);
}

const overriding = (value: string | null): string =>
  value === null ? '' : `OVERRIDING ${upper(value)} VALUE`;

const GROUPING_KEYWORDS = { empty: '', rollup: 'ROLLUP', cube: 'CUBE', sets: 'GROUPING SETS' } as const;

export const QUERY_FORMATS: Formats<Query | QueryPart> = {
  select: (select, printer) => withClauses(select, printer, () => formatSelect(select, printer)),
  setOperation: (query, printer) =>
    withClauses(query, printer, () => {
      const precedence = SET_PRECEDENCE[query.operator];
      const left = setOperand(printer, query.left, precedence - 1);
      return printer.lines(
        left,
        words(upper(query.operator), query.all && 'ALL'),
        setOperand(printer, query.right, precedence),
      );
    }),
  values: (values, printer) =>
    withClauses(values, printer, () => {
      const rows = values.rows.map((row) => printer.group('', row));
      return rows.length === 1 ? `VALUES ${rows[0]}` : `VALUES${printer.stacked(rows)}`;
    }),
  target: ({ expression, alias }, printer) => words(printer.node(expression), named('AS', alias)),
  groupingSet: ({ type, items }, printer) => words(GROUPING_KEYWORDS[type], `(${printer.list(items)})`),
  namedWindow: ({ name, window }, printer) => `${quoteIdentifier(name)} AS ${printer.node(window)}`,
  locking: ({ strength, tables, wait }, printer) =>
    words('FOR', upper(strength), printer.clause('OF', tables), upper(wait)),
  with: ({ recursive, tables }, printer) => words('WITH', recursive && 'RECURSIVE', printer.list(tables)),
  commonTable: (table, printer) =>
    words(
      quoteIdentifier(table.name),
      nameList(table.columns),
      'AS',
      table.materialized === false && 'NOT',
      table.materialized !== null && 'MATERIALIZED',
      printer.block([table.query]),
      printer.clause('', table.search),
      printer.clause('', table.cycle),
    ),
  search: ({ order, columns, sequenceColumn }) =>
    words('SEARCH', upper(order), 'FIRST BY', names(columns), named('SET', sequenceColumn)),
  cycle: (cycle, printer) =>
    words(
      `CYCLE ${names(cycle.columns)}`,
      named('SET', cycle.markColumn),
      cycle.markValue && `TO ${above(printer, cycle.markValue, Precedence.cast)}`,
      cycle.markDefault && `DEFAULT ${above(printer, cycle.markDefault, Precedence.cast)}`,
      named('USING', cycle.pathColumn),
    ),
  table: ({ name, only, alias, sample }, printer) =>
    words(only && 'ONLY', printer.node(name), printer.clause('', alias), printer.clause('', sample ?? null)),
  tableSample: ({ method, args, seed }, printer) =>
    words(
      'TABLESAMPLE',
      printer.node(method),
      printer.group('', args),
      printer.group('REPEATABLE', seed ? [seed] : []),
    ),
  derivedTable: ({ lateral, query, alias }, printer) =>
    words(lateral && 'LATERAL', printer.block([query]), printer.node(alias)),
  functionTable: formatFunctionTable,
  tableFunction: ({ call, columns }, printer) => words(bareCall(printer, call), printer.group('AS', columns)),
  typedName: ({ name, type, collation }, printer) =>
    words(quoteIdentifier(name), printer.node(type), printer.clause('COLLATE', collation)),
  join: formatJoin,
};

export const WRITE_FORMATS: Formats<WriteStatement | WritePart> = {
  insert: (insert, printer) =>
    printer.lines(
      printer.clause('', insert.with),
      words(
        'INSERT INTO',
        printer.node(insert.table),
        printer.group('', insert.columns),
        overriding(insert.overriding),
      ),
      printer.clause('', insert.source) || 'DEFAULT VALUES',
      printer.clause('', insert.onConflict),
      printer.wrapped('RETURNING', insert.returning),
    ),
  onConflict: (conflict, printer) =>
    words(
      'ON CONFLICT',
      printer.group('', conflict.elements),
      printer.clause('WHERE', conflict.indexWhere),
      named('ON CONSTRAINT', conflict.constraint),
      printer.wrapped('DO UPDATE SET', conflict.assignments) || 'DO NOTHING',
      printer.clause('WHERE', conflict.where),
    ),
  update: (update, printer) =>
    printer.lines(
      printer.clause('', update.with),
      printer.clause('UPDATE', update.table),
      printer.wrapped('SET', update.assignments),
      printer.wrapped('FROM', update.from),
      printer.clause('WHERE', update.where),
      printer.wrapped('RETURNING', update.returning),
    ),
  delete: (deletion, printer) =>
    printer.lines(
      printer.clause('', deletion.with),
      printer.clause('DELETE FROM', deletion.table),
      printer.wrapped('USING', deletion.using),
      printer.clause('WHERE', deletion.where),
      printer.wrapped('RETURNING', deletion.returning),
    ),
  merge: (merge, printer) =>
    printer.lines(
      printer.clause('', merge.with),
      printer.clause('MERGE INTO', merge.table),
      words('USING', printer.node(merge.source), 'ON', printer.node(merge.on)),
      printer.list(merge.clauses, printer.newline),
    ),
  mergeClause: ({ matched, condition, action }, printer) =>
    words(
      'WHEN',
      !matched && 'NOT',
      'MATCHED',
      printer.clause('AND', condition),
      'THEN',
      printer.node(action),
    ),
  mergeUpdate: ({ assignments }, printer) => printer.wrapped('UPDATE SET', assignments),
  mergeDelete: () => 'DELETE',
  mergeNothing: () => 'DO NOTHING',
  mergeInsert: (insert, printer) =>
    words(
      'INSERT',
      printer.group('', insert.columns),
      overriding(insert.overriding),
      insert.values === null ? 'DEFAULT VALUES' : printer.group('VALUES', insert.values),
    ),
  columnTarget: ({ name, path }, printer) =>
    quoteIdentifier(name) +
    path
      .map((step) => (typeof step === 'string' ? `.${quoteIdentifier(step)}` : printer.node(step)))
      .join(''),
  assignment: ({ target, value }, printer) => `${printer.node(target)} = ${printer.node(value)}`,
  rowAssignment: ({ targets, value }, printer) => `(${printer.list(targets)}) = ${printer.node(value)}`,
};
