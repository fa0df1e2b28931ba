import { quoteIdentifier, quoteLiteral } from '@minisql/lexer';
import type {
  AttributeAction,
  ConstraintAction,
  CreateFunction,
  CreateTrigger,
  DomainAction,
  FunctionBody,
  FunctionParameter,
  FunctionTraits,
  ObjectRef,
  ObjectStatement,
  ObjectType,
  Option,
  Rename,
} from '../ast/index.js';
import { optionName, roleName, scalar } from './common.js';
import { type Formats, named, names, type Printer, upper, words } from './printer.js';
import { deferral, dropPart, typeAndConstraints } from './table.js';

type ObjectPart =
  ObjectRef | AttributeAction | Exclude<DomainAction, ConstraintAction> | FunctionBody | FunctionParameter;

function objectName(type: ObjectType, object: ObjectRef, printer: Printer): string {
  if (type === 'role') return roleName(object.name.name);
  if (object.member === null) return printer.node(object);
  if (type === 'column') return `${printer.node(object)}.${quoteIdentifier(object.member)}`;
  return words(
    quoteIdentifier(object.member),
    'ON',
    type === 'domain constraint' && 'DOMAIN',
    printer.node(object),
  );
}

function alter(
  { objectType, object, ifExists }: Pick<Rename, 'objectType' | 'object' | 'ifExists'>,
  printer: Printer,
): string {
  return words('ALTER', upper(objectType), ifExists && 'IF EXISTS', objectName(objectType, object, printer));
}

/** The kind of object that each kind of part belongs to. */
const OWNERS: Partial<Record<ObjectType, ObjectType>> = {
  column: 'table',
  constraint: 'table',
  'domain constraint': 'domain',
  attribute: 'type',
};

const typeWord = (type: ObjectType): string => (type === 'domain constraint' ? 'CONSTRAINT' : upper(type));

function formatRename(rename: Rename, printer: Printer): string {
  const { objectType, object, newName } = rename;
  const owner = OWNERS[objectType];
  if (owner === undefined) return words(alter(rename, printer), named('RENAME TO', newName));
  const head = alter({ ...rename, objectType: owner, object: { ...object, member: null } }, printer);
  return words(head, 'RENAME', named(typeWord(objectType), object.member), named('TO', newName));
}

function formatTraits(traits: FunctionTraits, printer: Printer): string {
  return words(
    upper(traits.volatility),
    traits.strict !== null && (traits.strict ? 'STRICT' : 'CALLED ON NULL INPUT'),
    traits.securityDefiner !== null && (traits.securityDefiner ? 'SECURITY DEFINER' : 'SECURITY INVOKER'),
    traits.leakproof !== null && (traits.leakproof ? 'LEAKPROOF' : 'NOT LEAKPROOF'),
    named('PARALLEL', traits.parallel),
    traits.cost !== null && `COST ${traits.cost}`,
    traits.rows !== null && `ROWS ${traits.rows}`,
    printer.list(traits.settings, ' '),
  );
}

function formatCreateFunction(routine: CreateFunction, printer: Printer): string {
  const parameters = routine.parameters.filter(({ mode }) => mode !== 'table');
  return printer.lines(
    words(
      'CREATE',
      routine.orReplace && 'OR REPLACE',
      routine.procedure ? 'PROCEDURE' : 'FUNCTION',
      `${printer.node(routine.name)}(${printer.list(parameters)})`,
    ),
    printer.clause(routine.returnsSet ? 'RETURNS SETOF' : 'RETURNS', routine.returns),
    printer.group('RETURNS TABLE', routine.parameters.slice(parameters.length)),
    words(languageClause(routine.language), formatTraits(routine, printer)),
    printer.clause('', routine.body),
  );
}

function formatCreateTrigger(trigger: CreateTrigger, printer: Printer): string {
  const events = trigger.events.map((event) =>
    words(upper(event), event === 'update' && trigger.columns.length > 0 && `OF ${names(trigger.columns)}`),
  );
  const transitions = words(named('OLD TABLE AS', trigger.oldTable), named('NEW TABLE AS', trigger.newTable));
  return printer.lines(
    words(
      'CREATE',
      trigger.orReplace && 'OR REPLACE',
      trigger.constraint && 'CONSTRAINT',
      named('TRIGGER', trigger.name),
    ),
    words(upper(trigger.timing), events.join(' OR '), printer.clause('ON', trigger.table), deferral(trigger)),
    transitions && `REFERENCING ${transitions}`,
    words(
      'FOR EACH',
      trigger.forEachRow ? 'ROW' : 'STATEMENT',
      trigger.when && `WHEN (${printer.node(trigger.when)})`,
    ),
    `EXECUTE FUNCTION ${printer.node(trigger.function)}(${trigger.args.map(quoteLiteral).join(', ')})`,
  );
}

/** Quotes a body with a tag that first appears at its end. */
export function dollarQuote(text: string): string {
  if (!`${text}$`.includes('$$')) return `$$${text}$$`;
  const taken = new Set(text.match(/\$body\d+/g));
  let attempt = 1;
  while (taken.has(`$body${attempt}`)) attempt++;
  return `$body${attempt}$${text}$body${attempt}$`;
}

function roleOption({ name, value }: Option): string {
  if (typeof value !== 'string') return words(upper(name), name === 'password' && 'NULL');
  return words(upper(name), name === 'connection limit' ? value : quoteLiteral(value));
}

const databaseOption = ({ name, value }: Option): string =>
  `${optionName(name)} = ${typeof value === 'string' ? scalar(value) : 'DEFAULT'}`;

const literal = (prefix: string, text: string | null): string =>
  text === null ? '' : `${prefix} ${quoteLiteral(text)}`;

export const OBJECT_FORMATS: Formats<ObjectStatement | ObjectPart> = {
  object: ({ name, parameters }, printer) =>
    printer.node(name) + (parameters === null ? '' : `(${printer.list(parameters)})`),
  drop: (drop, printer) =>
    words(
      `DROP ${upper(drop.objectType)}`,
      drop.concurrently && 'CONCURRENTLY',
      drop.ifExists && 'IF EXISTS',
      drop.objects.map((object) => objectName(drop.objectType, object, printer)).join(', '),
      drop.force && 'WITH (FORCE)',
      drop.cascade && 'CASCADE',
    ),
  rename: formatRename,
  setSchema: (node, printer) => words(alter(node, printer), named('SET SCHEMA', node.schema)),
  setOwner: (node, printer) => words(alter(node, printer), 'OWNER TO', roleName(node.owner)),
  commentOn: ({ objectType, object, text }, printer) =>
    words(
      'COMMENT ON',
      typeWord(objectType),
      objectName(objectType, object, printer),
      literal('IS', text) || 'IS NULL',
    ),
  createSchema: ({ name, ifNotExists, owner, elements }, printer) =>
    printer.lines(
      words(
        'CREATE SCHEMA',
        ifNotExists && 'IF NOT EXISTS',
        name !== owner && quoteIdentifier(name),
        owner && `AUTHORIZATION ${roleName(owner)}`,
      ),
      printer.list(elements, printer.newline),
    ),
  createEnum: ({ name, labels }, printer) =>
    `CREATE TYPE ${printer.node(name)} AS ENUM (${labels.map(quoteLiteral).join(', ')})`,
  addEnumValue: ({ name, label, ifNotExists, before, after }, printer) =>
    words(
      'ALTER TYPE',
      printer.node(name),
      'ADD VALUE',
      ifNotExists && 'IF NOT EXISTS',
      quoteLiteral(label),
      literal('BEFORE', before),
      literal('AFTER', after),
    ),
  renameEnumValue: ({ name, label, newLabel }, printer) =>
    words('ALTER TYPE', printer.node(name), literal('RENAME VALUE', label), literal('TO', newLabel)),
  createCompositeType: ({ name, attributes }, printer) =>
    `CREATE TYPE ${printer.node(name)} AS ${printer.block(attributes)}`,
  alterCompositeType: ({ name, actions }, printer) =>
    printer.wrapped(printer.clause('ALTER TYPE', name), actions),
  addAttribute: ({ attribute, cascade }, printer) =>
    words('ADD ATTRIBUTE', printer.node(attribute), cascade && 'CASCADE'),
  setAttributeType: ({ attribute, cascade }, printer) =>
    words(
      named('ALTER ATTRIBUTE', attribute.name),
      printer.clause('TYPE', attribute.type),
      printer.clause('COLLATE', attribute.collation),
      cascade && 'CASCADE',
    ),
  dropAttribute: (action) => dropPart('ATTRIBUTE', action.name, action),
  createDomain: (domain, printer) =>
    `CREATE DOMAIN ${printer.node(domain.name)} AS ${typeAndConstraints(domain, printer)}`,
  alterDomain: ({ name, action }, printer) => `ALTER DOMAIN ${printer.node(name)} ${printer.node(action)}`,
  setDomainDefault: ({ expression }, printer) => printer.clause('SET DEFAULT', expression) || 'DROP DEFAULT',
  setDomainNotNull: ({ notNull }) => (notNull ? 'SET NOT NULL' : 'DROP NOT NULL'),
  createFunction: formatCreateFunction,
  functionParameter: ({ mode, name, type, default: value }, printer) =>
    words(
      mode !== 'in' && mode !== 'table' && upper(mode),
      named('', name),
      printer.node(type),
      printer.clause('DEFAULT', value),
    ),
  textBody: ({ text }) => `AS ${dollarQuote(text)}`,
  returnBody: ({ expression }, printer) => printer.clause('RETURN', expression),
  atomicBody: ({ statements }, printer) =>
    printer.lines(
      printer.indented(() =>
        printer.lines('BEGIN ATOMIC', ...statements.map((statement) => `${printer.node(statement)};`)),
      ),
      'END',
    ),
  alterFunction: (node, printer) =>
    words(
      'ALTER',
      upper(node.objectType),
      printer.node(node.object),
      formatTraits(node, printer) || 'RESTRICT',
    ),
  createTrigger: formatCreateTrigger,
  createExtension: ({ name, ifNotExists, schema, version, cascade }) =>
    words(
      'CREATE EXTENSION',
      ifNotExists && 'IF NOT EXISTS',
      quoteIdentifier(name),
      named('SCHEMA', schema),
      literal('VERSION', version),
      cascade && 'CASCADE',
    ),
  createRole: ({ name, login, options }) =>
    words(login ? 'CREATE USER' : 'CREATE ROLE', roleName(name), ...options.map(roleOption)),
  alterRole: ({ name, options }) => words('ALTER ROLE', roleName(name), ...options.map(roleOption)),
  createDatabase: ({ name, options }) =>
    words(named('CREATE DATABASE', name), ...options.map(databaseOption)),
};

/** A language may be named by any string, even one that is no identifier. */
export function languageClause(language: string | null): string | false {
  if (language === null) return false;
  return `LANGUAGE ${/^[a-z]{1,63}$/.test(language) ? quoteIdentifier(language) : quoteLiteral(language)}`;
}
