import { quoteIdentifier } from '@minisql/lexer';
import type {
  AlterTableAction,
  ColumnConstraint,
  ColumnDefinition,
  CreateTable,
  Deferral,
  ForeignKeyConstraint,
  IndexElement,
  KeyConstraint,
  LikeClause,
  Persistence,
  PhysicalSetting,
  SequenceOption,
  TableStatement,
} from '../ast/index.js';
import { roleName, storageOptions } from './common.js';
import { restricted } from './expression.js';
import { dotted, type Formats, named, nameList, type Printer, upper, words } from './printer.js';

const persistenceWord = (persistence: Persistence): string =>
  persistence === 'permanent' ? '' : upper(persistence);

export const deferral = ({ deferrable, initiallyDeferred }: Deferral): string =>
  words(deferrable && 'DEFERRABLE', initiallyDeferred && 'INITIALLY DEFERRED');

/** `DROP what [IF EXISTS] name [CASCADE]` */
export const dropPart = (
  what: string,
  name: string,
  manner: Readonly<{ ifExists: boolean; cascade: boolean }>,
): string =>
  words('DROP', what, manner.ifExists && 'IF EXISTS', quoteIdentifier(name), manner.cascade && 'CASCADE');

function formatKey(key: KeyConstraint, onColumn: boolean): string {
  return words(
    named('CONSTRAINT', key.name),
    key.primary ? 'PRIMARY KEY' : 'UNIQUE',
    key.nullsNotDistinct && 'NULLS NOT DISTINCT',
    !onColumn && nameList(key.columns),
    named('USING INDEX', key.index),
    nameList(key.include, 'INCLUDE'),
    storageOptions(key.options),
    deferral(key),
  );
}

function formatForeignKey(key: ForeignKeyConstraint, printer: Printer, onColumn: boolean): string {
  return words(
    named('CONSTRAINT', key.name),
    !onColumn && nameList(key.columns, 'FOREIGN KEY'),
    printer.clause('REFERENCES', key.table),
    nameList(key.referencedColumns),
    key.match === 'full' && 'MATCH FULL',
    key.onUpdate !== 'no action' && `ON UPDATE ${upper(key.onUpdate)}`,
    key.onDelete !== 'no action' && `ON DELETE ${upper(key.onDelete)}`,
    nameList(key.onDeleteColumns),
    deferral(key),
    key.notValid && 'NOT VALID',
  );
}

export function typeAndConstraints(
  column: Pick<ColumnDefinition, 'type' | 'collation' | 'constraints'>,
  printer: Printer,
): string {
  const onColumn = (constraint: ColumnConstraint): string => {
    if (constraint.kind === 'key') return formatKey(constraint, true);
    return constraint.kind === 'foreignKey'
      ? formatForeignKey(constraint, printer, true)
      : printer.node(constraint);
  };
  return words(
    printer.node(column.type),
    printer.clause('COLLATE', column.collation),
    column.constraints.map(onColumn).join(' '),
  );
}

function formatSequenceOption(option: SequenceOption, printer: Printer): string {
  switch (option.name) {
    case 'as':
      return printer.clause('AS', option.type);
    case 'cycle':
      return option.value ? 'CYCLE' : 'NO CYCLE';
    case 'owned by':
      return `OWNED BY ${dotted(option.column) || 'NONE'}`;
    case 'sequence name':
      return printer.clause('SEQUENCE NAME', option.sequence);
    case 'generated':
      return `GENERATED ${upper(option.mode)}`;
    default:
      return words(
        option.value === null && option.name !== 'restart' && 'NO',
        upper(option.name),
        option.value,
      );
  }
}

function formatIndexElement(element: IndexElement, printer: Printer): string {
  const { expression } = element;
  const isColumn = expression.kind === 'column' && expression.qualifiers.length === 0;
  const isCall =
    expression.kind === 'call' &&
    !expression.sqlSyntax &&
    !(expression.over ?? expression.filter ?? expression.withinGroup);
  return words(
    isColumn || isCall ? printer.node(expression) : `(${printer.node(expression)})`,
    printer.clause('COLLATE', element.collation),
    printer.clause('', element.operatorClass),
    storageOptions(element.operatorClassOptions, ''),
    upper(element.direction),
    element.nulls && `NULLS ${upper(element.nulls)}`,
  );
}

const storage = ({ options, onCommit }: Pick<CreateTable, 'options' | 'onCommit'>): string =>
  words(storageOptions(options), onCommit && `ON COMMIT ${upper(onCommit)}`);

const createHead = (
  what: string,
  node: Pick<CreateTable, 'persistence' | 'ifNotExists' | 'name'>,
  printer: Printer,
): string =>
  words(
    'CREATE',
    persistenceWord(node.persistence),
    what,
    node.ifNotExists && 'IF NOT EXISTS',
    printer.node(node.name),
  );

export const TABLE_FORMATS: Formats<
  TableStatement | ColumnDefinition | ColumnConstraint | LikeClause | IndexElement | SequenceOption
> = {
  createTable: (table, printer) =>
    words(createHead('TABLE', table, printer), printer.block(table.elements), storage(table)),
  columnDefinition: (column, printer) =>
    `${quoteIdentifier(column.name)} ${typeAndConstraints(column, printer)}`,
  likeTable: ({ table, including }, printer) =>
    words('LIKE', printer.node(table), ...including.map((name) => `INCLUDING ${upper(name)}`)),
  notNull: ({ name }) => words(named('CONSTRAINT', name), 'NOT NULL'),
  nullable: () => 'NULL',
  columnDefault: ({ expression }, printer) => `DEFAULT ${restricted(printer, expression)}`,
  generated: ({ expression }, printer) => `GENERATED ALWAYS AS (${printer.node(expression)}) STORED`,
  identity: ({ mode, options }, printer) =>
    words('GENERATED', upper(mode), 'AS IDENTITY', options.length > 0 && `(${printer.list(options, ' ')})`),
  check: ({ name, expression, noInherit, notValid }, printer) =>
    words(
      named('CONSTRAINT', name),
      `CHECK (${printer.node(expression)})`,
      noInherit && 'NO INHERIT',
      notValid && 'NOT VALID',
    ),
  key: (key) => formatKey(key, false),
  foreignKey: (key, printer) => formatForeignKey(key, printer, false),
  createTableAs: (table, printer) =>
    printer.lines(
      words(
        createHead(table.materializedView ? 'MATERIALIZED VIEW' : 'TABLE', table, printer),
        nameList(table.columns),
        storage(table),
        'AS',
      ),
      printer.node(table.query),
      !table.withData && 'WITH NO DATA',
    ),
  createView: (view, printer) =>
    printer.lines(
      words(
        'CREATE',
        view.orReplace && 'OR REPLACE',
        persistenceWord(view.persistence),
        printer.clause('VIEW', view.name),
        nameList(view.columns),
        storageOptions(view.options),
        'AS',
      ),
      printer.node(view.query),
      view.checkOption && `WITH ${upper(view.checkOption)} CHECK OPTION`,
    ),
  refreshMaterializedView: ({ name, concurrently, withData }, printer) =>
    words(
      'REFRESH MATERIALIZED VIEW',
      concurrently && 'CONCURRENTLY',
      printer.node(name),
      !withData && 'WITH NO DATA',
    ),
  createIndex: (index, printer) =>
    words(
      index.unique ? 'CREATE UNIQUE INDEX' : 'CREATE INDEX',
      index.concurrently && 'CONCURRENTLY',
      index.ifNotExists && 'IF NOT EXISTS',
      named('', index.name),
      printer.clause('ON', index.table),
      named('USING', index.method),
      printer.group('', index.elements),
      printer.group('INCLUDE', index.include),
      index.nullsNotDistinct && 'NULLS NOT DISTINCT',
      storageOptions(index.options),
      printer.clause('WHERE', index.where),
    ),
  indexElement: formatIndexElement,
  sequenceOption: formatSequenceOption,
  createSequence: (sequence, printer) =>
    words(createHead('SEQUENCE', sequence, printer), printer.list(sequence.options, ' ')),
  alterSequence: ({ name, ifExists, options }, printer) =>
    words('ALTER SEQUENCE', ifExists && 'IF EXISTS', printer.node(name), printer.list(options, ' ')),
  alterTable: ({ objectType, name, ifExists, actions }, printer) =>
    printer.wrapped(words('ALTER', upper(objectType), ifExists && 'IF EXISTS', printer.node(name)), actions),
  truncate: ({ tables, restartIdentity, cascade }, printer) =>
    words('TRUNCATE', printer.list(tables), restartIdentity && 'RESTART IDENTITY', cascade && 'CASCADE'),
};

const alterColumn = (column: string | null, ...parts: (string | false)[]): string =>
  words(named('ALTER COLUMN', column), ...parts);

function settingValue(setting: PhysicalSetting, value: string): string {
  if (setting === 'set statistics') return value;
  return setting === 'owner to' ? roleName(value) : quoteIdentifier(value);
}

export const ACTION_FORMATS: Formats<AlterTableAction> = {
  addColumn: ({ column, ifNotExists }, printer) =>
    words('ADD COLUMN', ifNotExists && 'IF NOT EXISTS', printer.node(column)),
  dropColumn: (action) => dropPart('COLUMN', action.column, action),
  setColumnType: ({ column, type, collation, using }, printer) =>
    alterColumn(
      column,
      printer.clause('TYPE', type),
      printer.clause('COLLATE', collation),
      printer.clause('USING', using),
    ),
  setColumnDefault: ({ column, expression }, printer) =>
    alterColumn(column, printer.clause('SET DEFAULT', expression) || 'DROP DEFAULT'),
  setColumnNotNull: ({ column, notNull }) => alterColumn(column, notNull ? 'SET' : 'DROP', 'NOT NULL'),
  dropExpression: ({ column, ifExists }) => alterColumn(column, 'DROP EXPRESSION', ifExists && 'IF EXISTS'),
  addIdentity: ({ column, identity }, printer) => alterColumn(column, printer.clause('ADD', identity)),
  alterIdentity: ({ column, options }, printer) =>
    alterColumn(
      column,
      ...options.map((option) => printer.clause(option.name === 'restart' ? '' : 'SET', option)),
    ),
  dropIdentity: ({ column, ifExists }) => alterColumn(column, 'DROP IDENTITY', ifExists && 'IF EXISTS'),
  addConstraint: ({ constraint }, printer) => printer.clause('ADD', constraint),
  dropConstraint: (action) => dropPart('CONSTRAINT', action.name, action),
  validateConstraint: ({ name }) => named('VALIDATE CONSTRAINT', name),
  alterConstraint: (action) =>
    words(named('ALTER CONSTRAINT', action.name), deferral(action) || 'NOT DEFERRABLE'),
  setTriggerState: ({ name, all, state }) =>
    words(upper(state), 'TRIGGER', named('', name) || (all ? 'ALL' : 'USER')),
  setOptions: ({ column, reset, options }) =>
    alterColumn(column, storageOptions(options, reset ? 'RESET' : 'SET')),
  physicalSetting: ({ column, setting, value }) =>
    alterColumn(column, upper(setting), value !== null && settingValue(setting, value)),
};
