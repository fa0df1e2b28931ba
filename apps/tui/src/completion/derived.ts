/** The columns of the queries that a statement names: those of WITH, and subqueries with an alias. */
import type { Token } from '@minisql/lexer';
import { isName, isOneOf } from './tokens.js';

export interface DerivedTable {
  readonly name: string;
  readonly columns: readonly string[];
  /** The query's tokens if it selects `*`, whose tables then add their columns. */
  readonly starredQuery: readonly Token[];
}

const LIST_ENDS = ['from', 'where', 'group', 'order', 'union', 'intersect', 'except', 'limit'];

/** The index of the parenthesis that matches the one at `index`, going by `step`, or else one past the end. */
function matchOf(tokens: readonly Token[], index: number, step: 1 | -1): number {
  let depth = 0;
  let at = index;
  for (; at >= 0 && at < tokens.length; at += step) {
    if (tokens[at].symbol === '(') depth++;
    else if (tokens[at].symbol === ')') depth--;
    if (depth === 0) break;
  }
  return at;
}

/** The items of a list, each without what its parentheses hold. */
function itemsOf(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  for (let at = 0; at < tokens.length && !isOneOf(tokens[at], LIST_ENDS); at++) {
    if (tokens[at].symbol === ',') items.push([]);
    else items[items.length - 1].push(tokens[at]);
    if (tokens[at].symbol === '(') at = matchOf(tokens, at, 1);
  }
  return items;
}

/** An item is named by its alias, its column or its function, and a cast leaves the name as it is. */
function nameOf(item: readonly Token[]): string[] {
  const [before, last] = [item.at(-2), item.at(-1)];
  if (before?.symbol === '::') return nameOf(item.slice(0, -2));
  if (last?.symbol === '(') return item.length === 2 && isName(before) ? [before.value] : [];
  return isName(last) ? [last.value] : [];
}

function derive(name: Token, query: readonly Token[], listed: readonly Token[]): DerivedTable {
  const items = itemsOf(listed.length > 0 ? listed : query.slice(1));
  const hasStar = items.some((item) => item.at(-1)?.symbol === '*');
  return { name: name.value, columns: items.flatMap(nameOf), starredQuery: hasStar ? query : [] };
}

export function findDerivedTables(tokens: readonly Token[]): DerivedTable[] {
  return tokens.flatMap((token, open) => {
    if (token.symbol !== '(' || !isOneOf(tokens[open + 1], ['select', 'values'])) return [];
    const close = matchOf(tokens, open, 1);
    const query = tokens.slice(open + 1, close);
    if (tokens[open - 1]?.symbol === 'as') {
      const listStart = tokens[open - 2]?.symbol === ')' ? matchOf(tokens, open - 2, -1) : open - 1;
      const name = tokens[listStart - 1];
      return isName(name) ? derive(name, query, tokens.slice(listStart + 1, open - 2)) : [];
    }
    if (!isOneOf(tokens[open - 1], ['from', 'join', 'lateral', ','])) return [];
    const at = tokens[close + 1]?.symbol === 'as' ? close + 2 : close + 1;
    const listed = tokens[at + 1]?.symbol === '(' ? tokens.slice(at + 2, matchOf(tokens, at + 1, 1)) : [];
    return isName(tokens[at]) ? derive(tokens[at], query, listed) : [];
  });
}
