/**
 * Puts definitions after those they use. A dump prints every name of the user's with its schema, so
 * the uses can be read off the text, which is also all that the restoring database goes by.
 */
import { quoteIdentifier, type Token, tokenize } from '@minisql/lexer';
import { groupBy } from './catalog.js';
import type { Clause, Definition } from './definition.js';

/** A qualified name, which ends in a parenthesis if it is that of a routine. */
type Key = string;

function isName(token: Token | undefined): token is Token {
  return token?.kind === 'word' || token?.kind === 'quotedName';
}

function keysIn(sql: string): Key[] {
  const tokens = tokenize(sql, { tolerant: true });
  return tokens.flatMap((token, index): Key[] => {
    const [second, third, fourth] = tokens.slice(index + 1, index + 4);
    const isObjectLiteral =
      token.kind === 'string' && second?.symbol === '::' && third?.value.startsWith('reg');
    if (isObjectLiteral) return keysIn(token.value);
    // The sequence of an identity column is declared here, not used.
    if (tokens[index - 1]?.value === 'name' && tokens[index - 2]?.value === 'sequence') return [];
    if (!isName(token) || second?.symbol !== '.' || !isName(third)) return [];
    const name = `${quoteIdentifier(token.value)}.${quoteIdentifier(third.value)}`;
    return [fourth?.symbol === '(' && fourth.start === third.end ? `${name}(` : name];
  });
}

export interface OrderedDefinition {
  readonly definition: Definition;
  readonly create: readonly string[];
  /** The statements for the clauses that `create` leaves out. */
  readonly postponed: readonly string[];
}

export function orderDefinitions(definitions: readonly Definition[]): OrderedDefinition[] {
  const named = groupBy(definitions, ({ name, isRoutine }) => (isRoutine ? `${name}(` : name));
  // Without a routine of that name, the parenthesis opens a list of columns.
  const usedBy = (sql: string): Definition[] =>
    keysIn(sql).flatMap((key) => (named(key).length > 0 ? named(key) : named(key.replace(/\($/, ''))));
  const prerequisites = ({ needs = '' }: Definition, create: readonly string[]): Definition[] =>
    usedBy([needs, ...create].join(';'));
  const uses = new Map(
    definitions.map((each) => [
      each,
      prerequisites(
        each,
        each.create(() => true),
      ),
    ]),
  );

  function isCircular(clause: Clause, owner: Definition): boolean {
    const reached = new Set(usedBy(clause.inline));
    for (const definition of reached) for (const used of uses.get(definition) ?? []) reached.add(used);
    return reached.has(owner);
  }

  const ordered: OrderedDefinition[] = [];
  const visited = new Set<Definition>();
  function visit(definition: Definition): void {
    if (visited.has(definition)) return;
    visited.add(definition);
    const postponed = definition.clauses?.filter((clause) => isCircular(clause, definition)) ?? [];
    const create = definition.create((clause) => !postponed.includes(clause));
    for (const used of prerequisites(definition, create)) visit(used);
    ordered.push({ definition, create, postponed: postponed.map(({ separate }) => separate) });
  }
  for (const definition of definitions) visit(definition);
  return ordered;
}
