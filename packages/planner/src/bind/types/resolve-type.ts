import { columnNamed } from '@minisql/catalog';
import { notSupported, type Span, SqlState } from '@minisql/errors';
import type * as ast from '@minisql/parser';
import { arrayOf, builtinTypes, NO_MODIFIER, type SqlType } from '@minisql/types';
import type { Environment } from '../../environment.js';
import { didYouMean, errorAt, locatedAt, spelled, syntaxError } from '../errors.js';

export type ResolvedType = Readonly<{ type: SqlType; modifier: number }>;

/** Types of PostgreSQL that MiniSQL lacks. */
const MISSING_TYPES: ReadonlySet<string> = new Set(
  `money xml inet cidr macaddr macaddr8 point line lseg box path polygon circle tsvector tsquery
   int4range int8range numrange tsrange tstzrange daterange int4multirange int8multirange nummultirange
   tsmultirange tstzmultirange datemultirange pg_lsn pg_snapshot txid_snapshot cid xid8
   regdictionary regoper regoperator regcollation cstring event_trigger`.split(/\s+/),
);

export function requireSchema(
  name: string | null,
  span: Span | undefined,
  { catalog, searchPath }: Environment,
): void {
  if (name === null || name === 'pg_temp' || catalog.findSchema(name, searchPath)) return;
  throw errorAt(SqlState.invalidSchemaName, `schema "${name}" does not exist`, span);
}

function typeOfColumn(node: ast.TypeName, { catalog, searchPath }: Environment): ResolvedType {
  const relation = catalog.findRelation({ schema: null, name: node.schema ?? '' }, searchPath);
  if (!relation || !('columns' in relation)) {
    throw errorAt(SqlState.undefinedTable, `relation "${node.schema}" does not exist`, node.span);
  }
  const column = columnNamed(relation, node.name);
  if (column) return { type: catalog.type(column.type), modifier: column.modifier };
  throw errorAt(
    SqlState.undefinedColumn,
    `column "${node.name}" of relation "${relation.name}" does not exist`,
    node.span,
  );
}

export function resolveType(node: ast.TypeName, environment: Environment): ResolvedType {
  if (node.ofColumn) return typeOfColumn(node, environment);
  const named = environment.catalog.findType(node, environment.searchPath);
  if (!named) {
    requireSchema(node.schema, node.span, environment);
    if (MISSING_TYPES.has(node.name)) throw notSupported(`type ${node.name}`, node.span);
    const known = builtinTypes.flatMap((type) => [type.name, type.displayName]);
    throw errorAt(
      SqlState.undefinedObject,
      `type "${spelled(node)}" does not exist`,
      node.span,
      didYouMean(node.name, known),
    );
  }
  environment.observer?.type?.(node, named);
  const type = node.arrayDimensions > 0 ? arrayTypeOf(named, node.span) : named;
  if (node.modifiers.length === 0) return { type, modifier: NO_MODIFIER };
  const rules = named.base ? undefined : named.modifier;
  if (!rules) throw syntaxError(`type modifier is not allowed for type "${node.name}"`, node.span);
  return { type, modifier: locatedAt(node.span, () => rules.encode(node.modifiers)) };
}

export function arrayTypeOf(element: SqlType, span?: Span): SqlType {
  if (element.arrayOid !== 0 || element.element) return arrayOf(element);
  throw errorAt(
    SqlState.undefinedObject,
    `could not find array type for data type ${element.displayName}`,
    span,
  );
}
