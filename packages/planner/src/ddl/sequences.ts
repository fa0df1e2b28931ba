import type { Sequence, Table, TableColumn } from '@minisql/catalog';
import { invalidParameter, SqlError, SqlState } from '@minisql/errors';
import type { AlterSequence, CreateSequence, SequenceOption } from '@minisql/parser';
import { INT2, INT4, INT8, type Integer, toInteger } from '@minisql/types';
import { resolveType } from '../bind/types/resolve-type.js';
import { generateName } from './generated-names.js';
import { lookUpAltered, requireColumn, requireRelation } from './lookup.js';
import { claimRelationName, creationSchema, relationSchema } from './namespace.js';
import { malformed, refused, unsuitableRelation } from './refusals.js';
import type { SchemaChange } from './schema-change.js';

type Range = Readonly<{ min: Integer; max: Integer }>;
type Options = { [Option in SequenceOption as Option['name']]?: Option };

function sequenceRange(type: number): Range | undefined {
  if (type === INT2.oid) return { min: -(2 ** 15), max: 2 ** 15 - 1 };
  if (type === INT4.oid) return { min: -(2 ** 31), max: 2 ** 31 - 1 };
  return type === INT8.oid ? { min: -(2n ** 63n), max: 2n ** 63n - 1n } : undefined;
}

function byName(options: readonly SequenceOption[]): Options {
  const named = Object.fromEntries(options.map((option) => [option.name, option]));
  if (Object.keys(named).length < options.length) throw malformed('conflicting or redundant options');
  return named;
}

/** Null for NO MINVALUE and its like, and undefined for an option that was not written. */
function numberOf(option: Readonly<{ value: string | null }> | undefined): Integer | null | undefined {
  if (!option || option.value === null) return option && null;
  if (!/^[+-]?\d+$/.test(option.value)) {
    throw new SqlError(
      SqlState.invalidTextRepresentation,
      `invalid input syntax for type bigint: "${option.value}"`,
    );
  }
  const value = BigInt(option.value);
  if (BigInt.asIntN(64, value) === value) return toInteger(value);
  throw new SqlError(
    SqlState.numericValueOutOfRange,
    `value "${option.value}" is out of range for type bigint`,
  );
}

export function checkSequenceValue({ min, max }: Range, label: 'START' | 'RESTART', value: Integer): void {
  if (value < min) throw invalidParameter(`${label} value (${value}) cannot be less than MINVALUE (${min})`);
  if (value > max)
    throw invalidParameter(`${label} value (${value}) cannot be greater than MAXVALUE (${max})`);
}

type Parameters = Pick<Sequence, 'type' | 'start' | 'increment' | 'min' | 'max' | 'cache' | 'cycle'>;

function parametersOf(change: SchemaChange, options: Options, type: number, old?: Parameters): Parameters {
  const range = sequenceRange(type);
  if (!range) throw invalidParameter('sequence type must be smallint, integer, or bigint');
  const increment = numberOf(options.increment) ?? old?.increment ?? 1;
  if (increment === 0) throw invalidParameter('INCREMENT must not be zero');
  const usual = increment > 0 ? { min: 1, max: range.max } : { min: range.min, max: -1 };
  const bound = (side: keyof Range, written: Integer | null | undefined): Integer => {
    if (written !== undefined || !old) return written ?? usual[side];
    // A bound that was its type's own follows the type.
    return old[side] === sequenceRange(old.type)?.[side] ? range[side] : old[side];
  };
  const max = bound('max', numberOf(options.maxvalue));
  const min = bound('min', numberOf(options.minvalue));
  for (const [label, value] of [
    ['MAXVALUE', max],
    ['MINVALUE', min],
  ] as const) {
    if (value >= range.min && value <= range.max) continue;
    throw invalidParameter(
      `${label} (${value}) is out of range for sequence data type ${change.catalog.type(type).displayName}`,
    );
  }
  if (min >= max) throw invalidParameter(`MINVALUE (${min}) must be less than MAXVALUE (${max})`);
  const start = numberOf(options.start) ?? old?.start ?? (increment > 0 ? min : max);
  checkSequenceValue({ min, max }, 'START', start);
  const cache = numberOf(options.cache) ?? old?.cache ?? 1;
  if (cache <= 0) throw invalidParameter(`CACHE (${cache}) must be greater than zero`);
  return { type, start, increment, min, max, cache, cycle: options.cycle?.value ?? old?.cycle ?? false };
}

/** The column whose identity the sequence generates, if there is one. */
export function identityColumnOf(
  { catalog }: SchemaChange,
  { oid, ownedBy }: Sequence,
): TableColumn | undefined {
  const columns = ownedBy ? catalog.get('table', ownedBy.table).columns : [];
  return columns.find((column) => column.identity?.sequence === oid);
}

function ownerNamed(change: SchemaChange, sequence: Sequence, parts: readonly string[]): Sequence['ownedBy'] {
  if (parts.length === 1)
    throw malformed('invalid OWNED BY option', 'Specify OWNED BY table.column or OWNED BY NONE.');
  if (identityColumnOf(change, sequence)) throw refused('cannot change ownership of identity sequence');
  if (parts.length === 0) return null;
  const [column, name, schema = null] = parts.toReversed();
  const table = requireRelation(change, { schema, name }, 'access share');
  if (table.kind !== 'table' || table.materialized) {
    throw unsuitableRelation(table, `sequence cannot be owned by relation "${table.name}"`);
  }
  if (table.schema !== sequence.schema) {
    throw new SqlError(
      SqlState.objectNotInPrerequisiteState,
      'sequence must be in same schema as table it is linked to',
    );
  }
  return { table: table.oid, column: requireColumn(table, column).number };
}

export function restartSequence(change: SchemaChange, sequence: Sequence, value: Integer): void {
  checkSequenceValue(sequence, 'RESTART', value);
  const storageId = change.newOid();
  change.put({ ...sequence, storageId });
  change.restarts.set(storageId, value);
}

/** Puts a sequence in the catalog with the options that are not among its parameters. */
function putSequence(change: SchemaChange, sequence: Sequence, options: Options): void {
  const owner = options['owned by'];
  const owned = owner ? { ...sequence, ownedBy: ownerNamed(change, sequence, owner.column) } : sequence;
  change.put(owned);
  if (options.restart) restartSequence(change, owned, numberOf(options.restart) ?? owned.start);
}

function writtenType(change: SchemaChange, options: Options): number | undefined {
  if (options['sequence name']) throw malformed('invalid sequence option SEQUENCE NAME');
  return options.as && resolveType(options.as.type, change.environment).type.oid;
}

function addSequence(
  change: SchemaChange,
  place: Pick<Sequence, 'schema' | 'name' | 'ownedBy'>,
  parameters: Parameters,
  options: Options,
): Sequence {
  const oid = change.newOid();
  const sequence: Sequence = { kind: 'sequence', oid, storageId: oid, ...place, ...parameters };
  putSequence(change, sequence, options);
  return change.current(sequence);
}

export function createSequence(change: SchemaChange, statement: CreateSequence): void {
  const schema = relationSchema(change, statement.name, statement.persistence).oid;
  const { name } = statement.name;
  if (!claimRelationName(change, schema, name, statement.ifNotExists)) return;
  const options = byName(statement.options);
  const parameters = parametersOf(change, options, writtenType(change, options) ?? INT8.oid);
  addSequence(change, { schema, name, ownedBy: null }, parameters, options);
}

/** The sequence behind a serial or identity column. With `model`, it counts as that one does. */
export function addColumnSequence(
  change: SchemaChange,
  table: Table,
  column: TableColumn,
  written: readonly SequenceOption[],
  model?: Sequence,
): Sequence {
  const { 'sequence name': given, 'owned by': _, ...options } = byName(written);
  if (options.as) throw malformed('conflicting or redundant options');
  requireIdentityType(column.type);
  const qualifier = given?.sequence.schema;
  const schema = qualifier ? creationSchema(change, qualifier).oid : table.schema;
  const name = given?.sequence.name ?? generateName(change.catalog, table, [column.name], 'seq');
  claimRelationName(change, schema, name);
  const ownedBy = { table: table.oid, column: column.number };
  return addSequence(
    change,
    { schema, name, ownedBy },
    parametersOf(change, options, column.type, model),
    options,
  );
}

export function requireIdentityType(type: number): void {
  if (!sequenceRange(type))
    throw invalidParameter('identity column type must be smallint, integer, or bigint');
}

export function changeSequence(
  change: SchemaChange,
  sequence: Sequence,
  written: readonly SequenceOption[],
  type: number = sequence.type,
): void {
  const options = byName(written);
  const parameters = parametersOf(change, options, writtenType(change, options) ?? type, sequence);
  putSequence(change, { ...sequence, ...parameters }, options);
}

export function alterSequence(change: SchemaChange, { name, ifExists, options }: AlterSequence): void {
  const sequence = lookUpAltered(change, name, 'sequence', { lock: 'share row exclusive', ifExists });
  if (sequence?.kind === 'sequence') changeSequence(change, sequence, options);
}
