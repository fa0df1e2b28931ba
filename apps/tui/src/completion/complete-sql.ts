import { quoteIdentifier } from '@minisql/lexer';
import type { Place } from './place.js';
import type { Relation, Schema } from './schema.js';
import {
  BRANCH_WORDS,
  CONTINUATIONS,
  DEFINITION_WORDS,
  OBJECT_KINDS,
  OPERAND_STARTS,
  STATEMENT_STARTS,
  TYPE_NAMES,
} from './words.js';

export interface Candidate {
  /** What the typed prefix is compared with. */
  readonly name: string;
  /** What is inserted. */
  readonly text: string;
  /** What the menu says about it. */
  readonly detail: string;
}

/** The candidates that can replace the text from `start` to `end`. */
export type Completion = Readonly<{ start: number; end: number; candidates: readonly Candidate[] }>;

function named(name: string, detail: string, suffix = ''): Candidate {
  return { name, text: quoteIdentifier(name) + suffix, detail };
}

/** Keywords follow the letter case in which the user writes them. */
function keywords(words: readonly string[], place: Place, source: string): Candidate[] {
  if (place.isQuoted) return [];
  const sample = place.prefix || source.slice(place.opener?.start ?? 0, place.opener?.end ?? 0);
  const isLowerCase = /[a-z]$/.test(sample);
  return words.map((name) => ({
    name,
    text: `${isLowerCase ? name : name.toUpperCase()} `,
    detail: 'keyword',
  }));
}

function columnsOf(relation: Relation): Candidate[] {
  return relation.columns.map(({ name, type }) => named(name, `${type} · ${relation.name}`));
}

function findRelation({ relations }: Schema, schema: string | null, name: string): Relation[] {
  return relations.filter(
    (one) => one.name === name && (schema === null ? one.isVisible : one.schema === schema),
  );
}

function relationCandidates({ qualifier, prefix, queryNames }: Place, { relations }: Schema): Candidate[] {
  const describe = (relation: Relation): Candidate => named(relation.name, relation.kind);
  if (qualifier !== null) return relations.filter(({ schema }) => schema === qualifier).map(describe);
  // The system's relations would bury the user's, so they wait until they are asked for.
  const wantsSystem = /^(pg_|inf)/i.test(prefix);
  const offered = relations.filter((relation) => wantsSystem || !isSystemRelation(relation));
  return [
    ...queryNames.map((name) => named(name, 'WITH query')),
    ...offered.filter((relation) => relation.isVisible).map(describe),
    ...offered.filter((relation) => !relation.isVisible).map(({ schema }) => named(schema, 'schema', '.')),
  ];
}

function isSystemRelation({ schema }: Relation): boolean {
  return schema === 'pg_catalog' || schema === 'information_schema';
}

function columnsOfQuery({ name, columns, sources }: Place['queries'][number], schema: Schema): Candidate[] {
  const starred = sources.flatMap((source) => findRelation(schema, source.schema, source.name));
  return [...starred.flatMap(columnsOf), ...columns.map((column) => named(column, name))];
}

function qualifiedCandidates(place: Place, schema: Schema, qualifier: string): Candidate[] {
  const mention = place.mentions.findLast(({ alias, name }) => (alias ?? name) === qualifier);
  const query = place.queries.find(({ name }) => name === (mention?.name ?? qualifier));
  if (query !== undefined) return columnsOfQuery(query, schema);
  const relations = findRelation(schema, mention?.schema ?? null, mention?.name ?? qualifier);
  return relations.length > 0 ? relations.flatMap(columnsOf) : relationCandidates(place, schema);
}

function operandCandidates(place: Place, schema: Schema, source: string): Candidate[] {
  const { mentions, prefix } = place;
  const inScope =
    mentions.length > 0
      ? mentions.flatMap((mention) => findRelation(schema, mention.schema, mention.name))
      : schema.relations.filter((relation) => relation.isVisible && !isSystemRelation(relation));
  const columns = [
    ...inScope.flatMap(columnsOf),
    ...place.queries.flatMap((query) => columnsOfQuery(query, schema)),
  ];
  if (prefix === '' && columns.length > 0) return columns;
  const ranges = mentions
    .filter(({ alias }) => alias !== null || mentions.length > 1)
    .map(({ alias, name }) => named(alias ?? name, alias === null ? 'table' : `alias of ${name}`, '.'));
  const functions = (prefix === '' ? [] : schema.functions).map((name) => ({
    name,
    // A function may be named by a keyword that would need quotes as a column.
    text: `${/^[a-z_][a-z\d_]*$/.test(name) ? name : quoteIdentifier(name)}(`,
    detail: 'function',
  }));
  return [...columns, ...ranges, ...keywords(OPERAND_STARTS, place, source), ...functions];
}

function candidatesAt(place: Place, schema: Schema, source: string): Candidate[] {
  if (place.expects === 'relation') return relationCandidates(place, schema);
  if (place.qualifier !== null) return qualifiedCandidates(place, schema, place.qualifier);
  const types = TYPE_NAMES.map((name) => ({ name, text: name, detail: 'type' }));
  const isDefinition = ['create', 'alter', 'drop'].includes(place.opener?.value ?? '');
  const definitionWords = isDefinition ? keywords(DEFINITION_WORDS, place, source) : [];
  switch (place.expects) {
    case 'statement':
      return keywords(STATEMENT_STARTS, place, source);
    case 'objectKind':
      return keywords(OBJECT_KINDS, place, source);
    case 'type':
      return types;
    case 'continuation': {
      const words = place.hasBranches ? [...BRANCH_WORDS, ...CONTINUATIONS] : CONTINUATIONS;
      return [...(isDefinition ? types : []), ...definitionWords, ...keywords(words, place, source)];
    }
    case 'operand':
      return [...operandCandidates(place, schema, source), ...definitionWords];
  }
}

/** The candidates that start with `prefix` in any letter case, each once. */
export function matching(candidates: readonly Candidate[], prefix: string): Candidate[] {
  const wanted = prefix.toLowerCase();
  const found = new Map<string, Candidate>();
  for (const candidate of candidates) {
    if (candidate.name.toLowerCase().startsWith(wanted) && !found.has(candidate.text))
      found.set(candidate.text, candidate);
  }
  return [...found.values()];
}

export function needsSchema({ expects, opener }: Place): boolean {
  // A query would fix a transaction's snapshot, after which SET TRANSACTION is refused.
  return (expects === 'relation' || expects === 'operand') && opener?.symbol !== 'set';
}

export function completeSql(source: string, place: Place, schema: Schema): Completion {
  return {
    start: place.start,
    end: place.end,
    candidates: matching(candidatesAt(place, schema, source), place.prefix),
  };
}
