/** A schema as plain data, which is the form of metadata.json. */
import { invalidParameter, type SqlError } from '@minisql/errors';
import { formatTypeName, parseTypeName, quoteIdentifier, quoteLiteral } from '@minisql/parser';

export interface ColumnMetadata {
  readonly name: string;
  /** As in SQL: `varchar(20)`, `integer[]`, `shop.mood`. */
  readonly type: string;
  /** True unless it says otherwise. */
  readonly nullable?: boolean;
}

/** A table or a view. */
export interface TableMetadata {
  readonly name: string;
  readonly columns: readonly ColumnMetadata[];
  readonly primaryKey?: readonly string[];
  readonly uniqueKeys?: readonly (readonly string[])[];
}

export interface SchemaMetadata {
  readonly name: string;
  readonly tables: readonly TableMetadata[];
  readonly enums?: readonly Readonly<{ name: string; labels: readonly string[] }>[];
  readonly compositeTypes?: readonly Readonly<{ name: string; columns: readonly ColumnMetadata[] }>[];
}

export interface Metadata {
  /** Where unqualified names are sought before `public`. */
  readonly defaultSchema?: string;
  readonly extensions?: readonly string[];
  readonly schemas: readonly SchemaMetadata[];
  /** DDL for whatever else the SQL may name, such as domains, functions and sequences, in any order. */
  readonly definitions?: readonly string[];
}

/** A value from a file that nobody has checked, with the path that names it in messages. */
class Unchecked {
  constructor(
    private readonly value: unknown,
    private readonly path: string,
  ) {}

  #wrong(expected: string): SqlError {
    return invalidParameter(`${this.path} must be ${expected}`);
  }

  field(name: string): Unchecked {
    if (typeof this.value !== 'object' || this.value === null) throw this.#wrong('an object');
    return new Unchecked(Reflect.get(this.value, name), `${this.path}.${name}`);
  }

  items(): Unchecked[] {
    if (!Array.isArray(this.value)) throw this.#wrong('an array');
    return this.value.map((item, index) => new Unchecked(item, `${this.path}[${index}]`));
  }

  optionalItems(): Unchecked[] {
    return this.value === undefined ? [] : this.items();
  }

  text(): string {
    if (typeof this.value !== 'string') throw this.#wrong('a string');
    return this.value;
  }

  isFalse(): boolean {
    if (this.value !== undefined && typeof this.value !== 'boolean') throw this.#wrong('true or false');
    return this.value === false;
  }

  identifier(): string {
    return quoteIdentifier(this.text());
  }

  typeName(): string {
    const text = this.text();
    try {
      return formatTypeName(parseTypeName(text));
    } catch {
      throw this.#wrong(`the name of a type, not "${text}"`);
    }
  }
}

const typedName = (column: Unchecked): string =>
  `${column.field('name').identifier()} ${column.field('type').typeName()}`;

function tableElements(table: Unchecked): string[] {
  const key = (kind: string, names: readonly Unchecked[]): string[] =>
    names.length === 0 ? [] : [`${kind} (${names.map((name) => name.identifier()).join(', ')})`];
  return [
    ...table
      .field('columns')
      .items()
      .map((column) => typedName(column) + (column.field('nullable').isFalse() ? ' NOT NULL' : '')),
    ...key('PRIMARY KEY', table.field('primaryKey').optionalItems()),
    ...table
      .field('uniqueKeys')
      .optionalItems()
      .flatMap((names) => key('UNIQUE', names.items())),
  ];
}

/** The statements that create what the metadata describes, types before tables. */
export function definitionsOf(metadata: Metadata): string[] {
  const root = new Unchecked(metadata, 'metadata');
  const schemas = root.field('schemas').items();
  const each = (list: string, define: (name: string, item: Unchecked) => string): string[] =>
    schemas.flatMap((schema) => {
      const items = list === 'tables' ? schema.field(list).items() : schema.field(list).optionalItems();
      return items.map((item) =>
        define(`${schema.field('name').identifier()}.${item.field('name').identifier()}`, item),
      );
    });
  const labelsOf = (type: Unchecked): string[] =>
    type
      .field('labels')
      .items()
      .map((label) => quoteLiteral(label.text()));
  return [
    ...schemas.map((schema) => `CREATE SCHEMA IF NOT EXISTS ${schema.field('name').identifier()}`),
    ...root
      .field('extensions')
      .optionalItems()
      .map((name) => `CREATE EXTENSION IF NOT EXISTS ${name.identifier()}`),
    ...each('enums', (name, type) => `CREATE TYPE ${name} AS ENUM (${labelsOf(type).join(', ')})`),
    ...each(
      'compositeTypes',
      (name, type) => `CREATE TYPE ${name} AS (${type.field('columns').items().map(typedName).join(', ')})`,
    ),
    ...each('tables', (name, table) => `CREATE TABLE ${name} (${tableElements(table).join(', ')})`),
    ...root
      .field('definitions')
      .optionalItems()
      .map((sql) => sql.text()),
  ];
}
