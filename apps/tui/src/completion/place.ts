/** Reads the statement around the cursor from its tokens alone, since half-typed SQL seldom parses. */
import { type Token, tokenize } from '@minisql/lexer';
import type { Draft } from '../editor/draft.js';
import { findDerivedTables } from './derived.js';
import { countOf, isName, isOneOf } from './tokens.js';

export type Expectation = 'statement' | 'objectKind' | 'relation' | 'type' | 'operand' | 'continuation';

export type Mention = Readonly<{ schema: string | null; name: string; alias: string | null }>;

export interface Place {
  /** Where the word being completed starts. */
  readonly start: number;
  /** Where it ends: at the cursor, or after the closing quote. */
  readonly end: number;
  /** The word so far, without quotes. */
  readonly prefix: string;
  readonly isQuoted: boolean;
  /** The name before a dot. */
  readonly qualifier: string | null;
  readonly expects: Expectation;
  /** The statement's first token. */
  readonly opener: Token | undefined;
  /** Whether the cursor is inside CASE or MERGE. */
  readonly hasBranches: boolean;
  /** The tables that the statement names, before or after the cursor. */
  readonly mentions: readonly Mention[];
  /** The WITH queries and subqueries. `sources` are the tables whose columns a `*` adds. */
  readonly queries: readonly Readonly<{
    name: string;
    columns: readonly string[];
    sources: readonly Mention[];
  }>[];
  /** The names that WITH defines. */
  readonly queryNames: readonly string[];
}

const RELATION_LEADS = ['from', 'join', 'into', 'update', 'table', 'truncate', 'references', 'copy', 'view'];
const CLAUSE_STARTS = [
  'select',
  'from',
  'where',
  'group',
  'order',
  'having',
  'set',
  'values',
  'returning',
  'window',
];
const OPERAND_LEADS = ['by', 'set', 'between', 'like', 'ilike', 'is', 'explain', 'values'];
const VALUE_WORDS = ['null', 'true', 'false', 'end', 'asc', 'desc', 'current_date', 'current_timestamp'];
/** Words that could be an alias, but after a table mostly start a clause. */
const NOT_ALIASES = ['set', 'values', 'add', 'drop', 'alter', 'rename'];

/** The word that starts the clause around `tokens[index]`, at the same depth of parentheses. */
function clauseAt(tokens: readonly Token[], index: number): string | null {
  let depth = 0;
  for (let at = index; at >= 0 && depth >= 0; at--) {
    const { symbol } = tokens[at];
    if (symbol === ')') depth++;
    else if (symbol === '(') depth--;
    else if (depth === 0 && isOneOf(tokens[at], CLAUSE_STARTS)) return symbol;
  }
  return null;
}

function leadsToRelation(tokens: readonly Token[], index: number): boolean {
  const [before, token] = [tokens[index - 1], tokens[index]];
  if (token.symbol === ',') return clauseAt(tokens, index) === 'from';
  if (token.symbol === 'exists') return before?.symbol === 'if';
  if (token.symbol === 'on') return tokens[0].symbol === 'create' && clauseAt(tokens, index) === null;
  if (token.symbol === 'using') return isOneOf(tokens[0], ['delete', 'merge']);
  // Neither IS DISTINCT FROM nor extract(year FROM …) names a table.
  if (token.symbol === 'from')
    return before?.symbol !== 'distinct' && tokens[index - 3]?.symbol !== 'extract';
  return isOneOf(token, RELATION_LEADS) && !isOneOf(before, ['do', 'for', 'on']);
}

function findMentions(tokens: readonly Token[]): Mention[] {
  return tokens.flatMap((first, index) => {
    if (index === 0 || !isName(first) || !leadsToRelation(tokens, index - 1)) return [];
    const isQualified = tokens[index + 1]?.symbol === '.' && index + 2 < tokens.length;
    const last = isQualified ? index + 2 : index;
    const next = tokens[tokens[last + 1]?.symbol === 'as' ? last + 2 : last + 1];
    const alias = isName(next) && !isOneOf(next, NOT_ALIASES) ? next.value : null;
    return [{ schema: isQualified ? first.value : null, name: tokens[last].value, alias }];
  });
}

function expectationAfter(tokens: readonly Token[]): Expectation {
  const [before, last] = [tokens.at(-2), tokens.at(-1)];
  if (last === undefined || (tokens[0].symbol === 'explain' && isOneOf(last, ['explain', 'analyze'])))
    return 'statement';
  if (leadsToRelation(tokens, tokens.length - 1)) return 'relation';
  if (last.symbol === '::') return 'type';
  const isDefinitionStart =
    tokens.length === 1 || (tokens.length <= 3 && isOneOf(last, ['replace', 'temporary', 'temp']));
  if (isDefinitionStart && isOneOf(tokens[0], ['create', 'alter', 'drop'])) return 'objectKind';
  if (last.symbol === '*')
    return isOneOf(before, ['select', 'distinct', ',', '.']) ? 'continuation' : 'operand';
  if (isOneOf(last, OPERAND_LEADS)) return 'operand';
  const isLiteral = last.kind === 'number' || last.kind === 'string' || last.kind === 'parameter';
  const endsOperand = isLiteral || isName(last) || isOneOf(last, [')', ']', ...VALUE_WORDS]);
  return endsOperand || isOneOf(last, ['left', 'right', 'group', 'order']) ? 'continuation' : 'operand';
}

function isInsideText(token: Token | undefined, cursor: number): boolean {
  if (token?.end !== cursor) return false;
  if (token.kind === 'comment') return token.value.startsWith('--');
  return token.kind === 'invalid' && !token.value.startsWith('"');
}

/** Null inside a string or a comment. */
export function findPlace({ text, cursor }: Draft): Place | null {
  // The two sides are read apart, so that an unclosed quote at the cursor does not swallow the FROM clause.
  const typed = tokenize(text.slice(0, cursor), { tolerant: true });
  const touching = typed.at(-1);
  if (isInsideText(touching, cursor)) return null;
  const word =
    touching?.end === cursor && /word|quotedName|invalid/.test(touching.kind) ? typed.pop() : undefined;
  const written = text.slice(word?.start ?? cursor, cursor);
  const end = word?.kind === 'invalid' && text[cursor] === '"' ? cursor + 1 : cursor;

  const before = typed.slice(typed.findLastIndex(({ symbol }) => symbol === ';') + 1).filter(isSignificant);
  const following = tokenize(text.slice(end), { tolerant: true }).filter(isSignificant);
  const semicolon = following.findIndex(({ symbol }) => symbol === ';');
  const statement = [...before, ...following.slice(0, semicolon < 0 ? undefined : semicolon)];
  const qualifier = before.at(-1)?.symbol === '.' ? before.at(-2) : undefined;
  return {
    start: cursor - written.length,
    end,
    prefix: written.replace(/^"|"$/g, '').replaceAll('""', '"'),
    isQuoted: written.startsWith('"'),
    qualifier: qualifier?.value ?? null,
    expects: expectationAfter(qualifier === undefined ? before : before.slice(0, -2)),
    opener: before[0],
    hasBranches: before[0]?.symbol === 'merge' || countOf(before, 'case') > countOf(before, 'end'),
    mentions: findMentions(statement),
    queries: findDerivedTables(statement).map(({ name, columns, starredQuery }) => ({
      name,
      columns,
      sources: findMentions(starredQuery),
    })),
    queryNames: statement
      .filter(
        (token, at) =>
          isName(token) && statement[at + 1]?.symbol === 'as' && statement[at + 2]?.symbol === '(',
      )
      .map((token) => token.value),
  };
}

function isSignificant(token: Token): boolean {
  return token.kind !== 'comment';
}
