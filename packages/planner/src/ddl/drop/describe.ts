import {
  type CatalogObject,
  type DomainConstraint,
  inputsOfRoutine,
  type TableColumn,
} from '@minisql/catalog';
import { formatType, relationName, routineName } from '../../print/names.js';
import { relationTypeOf } from '../refusals.js';
import type { SchemaChange } from '../schema-change.js';

/** An object, or a part of it that can be dropped alone. */
export interface DropTarget {
  readonly object: CatalogObject;
  readonly part?:
    | Readonly<{ kind: 'column' | 'default'; column: TableColumn }>
    | Readonly<{ kind: 'check'; check: DomainConstraint }>;
}

/** As messages about dependencies put it: `constraint orders_pkey on table orders`. */
export function describeObject(object: CatalogObject, change: SchemaChange): string {
  const { catalog, path } = change;
  const typeName = (oid: number): string => formatType(catalog.type(oid), -1, catalog, path);
  switch (object.kind) {
    case 'schema':
    case 'extension':
      return `${object.kind} ${object.name}`;
    case 'constraint':
    case 'trigger': {
      const table = catalog.object(object.table) as CatalogObject;
      return `${object.kind} ${object.name} on ${describeObject(table, change)}`;
    }
    case 'enum':
    case 'composite':
    case 'domain':
      return `type ${typeName(object.oid)}`;
    case 'routine': {
      const inputs = inputsOfRoutine(object).map(({ type }) => typeName(type));
      return `function ${routineName(object, catalog, path)}(${inputs.join()})`;
    }
    default:
      return `${relationTypeOf(object)} ${relationName(object, catalog, path)}`;
  }
}

export function describeTarget({ object, part }: DropTarget, change: SchemaChange): string {
  if (!part) return describeObject(object, change);
  if (part.kind === 'check') return `constraint ${part.check.name}`;
  const column = `column ${part.column.name} of ${describeObject(object, change)}`;
  return part.kind === 'default' ? `default value for ${column}` : column;
}
