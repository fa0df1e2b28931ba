import type { Catalog, NamedRow } from './catalog.js';
import { type Clause, type Definition, indented, joinWords } from './definition.js';
import { type Column, type Constraint, collateClause, type Parts } from './parts.js';
import type { Sequences } from './sequences.js';
import type { TypeWriter } from './unsigned.js';

interface RelationRow extends NamedRow {
  kind: 'r' | 'v' | 'm';
  isUnlogged: boolean;
  isPopulated: boolean;
  options: string | null;
  query: string | null;
}

export interface RelationSources {
  readonly catalog: Catalog;
  readonly parts: Parts;
  readonly sequences: Sequences;
  readonly writeType: TypeWriter;
}

const KEYWORD_BY_KIND = { r: 'TABLE', v: 'VIEW', m: 'MATERIALIZED VIEW' };
const FIRING_CHANGES = new Map([
  ['D', 'DISABLE'],
  ['R', 'ENABLE REPLICA'],
  ['A', 'ENABLE ALWAYS'],
]);

function constraintClause(table: string, { name, definition }: Constraint): Clause {
  const inline = `CONSTRAINT ${name} ${definition}`;
  return { inline, separate: `ALTER TABLE ${table} ADD ${inline}` };
}

function withOptions({ options }: RelationRow): string | null {
  return options ? `WITH (${options})` : null;
}

function comments({ oid, name, kind }: RelationRow, { catalog, parts }: RelationSources): string[] {
  return [
    ...catalog.comment(`${KEYWORD_BY_KIND[kind]} ${name}`, oid),
    ...parts
      .columnsOf(oid)
      .flatMap((column) => catalog.comment(`COLUMN ${name}.${column.name}`, oid, column.number)),
  ];
}

/** The indexes that no constraint has made. */
function indexStatements({ oid }: RelationRow, { parts }: RelationSources): string[] {
  const keys = parts.constraintsOf(oid).filter(({ kind }) => kind !== 'f');
  const indexes = parts.indexesOf(oid).filter((index) => !keys.some((key) => key.index === index.oid));
  return indexes.map(({ definition }) => definition);
}

/** Triggers come after the rows, so that restoring does not fire them. */
function triggersAndComments(
  { oid, name, namespace }: RelationRow,
  { catalog, parts }: RelationSources,
): string[] {
  const triggers = parts.triggersOf(oid).flatMap((trigger) => {
    const change = FIRING_CHANGES.get(trigger.firing);
    return [
      trigger.definition,
      ...(change === undefined ? [] : [`ALTER TABLE ${name} ${change} TRIGGER ${trigger.name}`]),
      ...catalog.comment(`TRIGGER ${trigger.name} ON ${name}`, trigger.oid),
    ];
  });
  const schema = catalog.schemas.get(namespace);
  return [
    ...triggers,
    ...parts
      .constraintsOf(oid)
      .flatMap((each) => catalog.comment(`CONSTRAINT ${each.name} ON ${name}`, each.oid)),
    ...parts.indexesOf(oid).flatMap((each) => catalog.comment(`INDEX ${schema}.${each.name}`, each.oid)),
  ];
}

function defaultClause(table: string, { name, expression, isGenerated }: Column): Clause | null {
  if (expression === null || isGenerated) return null;
  const inline = `DEFAULT ${expression}`;
  return { inline, separate: `ALTER TABLE ${table} ALTER ${name} SET ${inline}` };
}

function columnLine(
  column: Column,
  initial: string | null,
  { sequences, writeType }: RelationSources,
): string {
  const { owner, name, identity, expression } = column;
  const { type, check } = writeType(column.type, name);
  const when = identity === 'a' ? 'ALWAYS' : 'BY DEFAULT';
  return joinWords(
    name,
    type,
    collateClause(column.collation),
    initial,
    column.isGenerated && `GENERATED ALWAYS AS (${expression}) STORED`,
    identity !== '' && `GENERATED ${when} AS IDENTITY ${sequences.identityOptions(owner, name)}`,
    column.isNotNull && 'NOT NULL',
    check,
  );
}

function tableDefinition(table: RelationRow, sources: RelationSources): Definition {
  const { oid, name } = table;
  const columns = sources.parts.columnsOf(oid);
  const defaults = columns.map((column) => defaultClause(name, column));
  const constraints = sources.parts.constraintsOf(oid);
  const clausesOf = (wanted: (constraint: Constraint) => boolean): Clause[] =>
    constraints.filter(wanted).map((constraint) => constraintClause(name, constraint));
  // A view may rely on the primary key. CREATE TABLE would merge a unique constraint with its like.
  const isInline = ({ kind, isValidated }: Constraint): boolean =>
    kind === 'p' || (kind === 'c' && isValidated);
  const inline = clausesOf(isInline);
  const added = clausesOf((constraint) => !isInline(constraint) && constraint.kind !== 'f');
  const foreignKeys = clausesOf(({ kind }) => kind === 'f');
  const stored = columns.filter(({ isGenerated }) => !isGenerated).map((column) => column.name);
  return {
    oid,
    name,
    clauses: [...defaults.flatMap((clause) => clause ?? []), ...inline],
    create(included) {
      const columnLines = columns.map((column, index) => {
        const initial = defaults[index];
        return columnLine(column, initial !== null && included(initial) ? initial.inline : null, sources);
      });
      const body = indented([...columnLines, ...inline.filter(included).map((clause) => clause.inline)]);
      const create = joinWords(
        'CREATE',
        table.isUnlogged && 'UNLOGGED',
        'TABLE',
        name,
        body,
        withOptions(table),
      );
      return [create, ...comments(table, sources)];
    },
    copySubject: stored.length === 0 ? name : `${name} (${stored.join(', ')})`,
    afterRows: [...added.map(({ separate }) => separate), ...indexStatements(table, sources)],
    afterKeys: [...foreignKeys.map(({ separate }) => separate), ...triggersAndComments(table, sources)],
  };
}

function viewDefinition(view: RelationRow, sources: RelationSources): Definition {
  const { oid, name, kind } = view;
  const head = joinWords('CREATE', KEYWORD_BY_KIND[kind], name, withOptions(view));
  const query = view.query?.replace(/;\s*$/, '');
  const create = `${head} AS\n${query}${kind === 'm' ? '\n  WITH NO DATA' : ''}`;
  const defaults = sources.parts
    .columnsOf(oid)
    .flatMap((column) => defaultClause(name, column)?.separate ?? []);
  return {
    oid,
    name,
    create: () => [create, ...comments(view, sources)],
    afterRows: [...defaults, ...indexStatements(view, sources)],
    afterKeys: triggersAndComments(view, sources),
    state: kind === 'm' && view.isPopulated ? [`REFRESH MATERIALIZED VIEW ${name}`] : [],
  };
}

/** Tables, and then views and materialized views. */
export async function readRelations(sources: RelationSources): Promise<Definition[]> {
  const relations = await sources.catalog.objects<RelationRow>(`
    SELECT oid, relnamespace AS namespace, relname AS name, relkind AS kind, relpersistence = 'u' AS "isUnlogged",
      relispopulated AS "isPopulated", array_to_string(reloptions, ', ') AS options,
      CASE WHEN relkind <> 'r' THEN pg_get_viewdef(oid) END AS query
    FROM pg_class
    WHERE ${sources.catalog.inSchemas('relnamespace')} AND relkind IN ('r', 'v', 'm')
    ORDER BY relkind <> 'r', relname`);
  return relations.map((relation) =>
    (relation.kind === 'r' ? tableDefinition : viewDefinition)(relation, sources),
  );
}
