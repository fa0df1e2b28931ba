import { quoteLiteral } from '@minisql/lexer';
import { type Catalog, groupBy, type NamedRow } from './catalog.js';
import { type Definition, indented, joinWords } from './definition.js';
import { collateClause, type Parts } from './parts.js';
import type { TypeWriter } from './unsigned.js';

interface TypeRow extends NamedRow {
  kind: 'e' | 'd' | 'c';
  /** What holds a composite type's attributes. */
  relation: number;
  base: string;
  collation: string | null;
  initial: string | null;
  isNotNull: boolean;
}

function enumDefinition(catalog: Catalog, { oid, name }: TypeRow, labels: readonly string[]): Definition {
  const create = `CREATE TYPE ${name} AS ENUM ${indented(labels.map(quoteLiteral))}`;
  return { oid, name, create: () => [create, ...catalog.comment(`TYPE ${name}`, oid)] };
}

function compositeDefinition(
  catalog: Catalog,
  type: TypeRow,
  parts: Parts,
  writeType: TypeWriter,
): Definition {
  const { oid, name, relation } = type;
  const attributes = parts.columnsOf(relation);
  const lines = attributes.map((each) =>
    joinWords(each.name, writeType(each.type, each.name).type, collateClause(each.collation)),
  );
  return {
    oid,
    name,
    create: () => [
      `CREATE TYPE ${name} AS ${indented(lines)}`,
      ...catalog.comment(`TYPE ${name}`, oid),
      ...attributes.flatMap((each) => catalog.comment(`COLUMN ${name}.${each.name}`, relation, each.number)),
    ],
  };
}

function domainDefinition(
  catalog: Catalog,
  domain: TypeRow,
  parts: Parts,
  writeType: TypeWriter,
): Definition {
  const { oid, name, initial } = domain;
  const { type, check } = writeType(domain.base, 'VALUE');
  const constraints = parts.constraintsOf(oid).map((constraint) => {
    const inline = `CONSTRAINT ${constraint.name} ${constraint.definition}`;
    return { ...constraint, inline, separate: `ALTER DOMAIN ${name} ADD ${inline}` };
  });
  const defaults =
    initial === null
      ? []
      : [{ inline: `DEFAULT ${initial}`, separate: `ALTER DOMAIN ${name} SET DEFAULT ${initial}` }];
  const clauses = [...defaults, ...constraints.filter(({ isValidated }) => isValidated)];
  const head = joinWords(
    `CREATE DOMAIN ${name} AS ${type}`,
    collateClause(domain.collation),
    domain.isNotNull && 'NOT NULL',
  );
  return {
    oid,
    name,
    clauses,
    create: (included) => [
      joinWords(head, ...clauses.filter(included).map(({ inline }) => inline), check),
      ...catalog.comment(`DOMAIN ${name}`, oid),
    ],
    afterRows: [
      ...constraints.filter(({ isValidated }) => !isValidated).map(({ separate }) => separate),
      ...constraints.flatMap((each) =>
        catalog.comment(`CONSTRAINT ${each.name} ON DOMAIN ${name}`, each.oid),
      ),
    ],
  };
}

/** Enums, composite types and domains. */
export async function readTypes(
  catalog: Catalog,
  parts: Parts,
  writeType: TypeWriter,
): Promise<Definition[]> {
  const types = await catalog.objects<TypeRow>(`
    SELECT t.oid, t.typnamespace AS namespace, t.typname AS name, t.typtype AS kind, t.typrelid AS relation,
      format_type(t.typbasetype, t.typtypmod) AS base, l.collname AS collation,
      pg_get_expr(t.typdefaultbin, 0) AS initial, t.typnotnull AS "isNotNull"
    FROM pg_type t
    LEFT JOIN pg_class c ON c.oid = t.typrelid
    LEFT JOIN pg_type b ON b.oid = t.typbasetype
    LEFT JOIN pg_collation l ON l.oid = t.typcollation AND t.typcollation <> b.typcollation
    WHERE ${catalog.inSchemas('t.typnamespace')} AND (t.typtype IN ('e', 'd') OR c.relkind = 'c')
    ORDER BY t.typname`);
  const labels = await catalog.rows<{ type: number; label: string }>(
    'SELECT enumtypid AS type, enumlabel AS label FROM pg_enum ORDER BY enumsortorder',
  );
  const labelsOf = groupBy(labels, ({ type }) => type);
  return types.map((type) => {
    if (type.kind === 'e')
      return enumDefinition(
        catalog,
        type,
        labelsOf(type.oid).map(({ label }) => label),
      );
    return (type.kind === 'c' ? compositeDefinition : domainDefinition)(catalog, type, parts, writeType);
  });
}
