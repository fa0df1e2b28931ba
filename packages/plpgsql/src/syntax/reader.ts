/**
 * The parser's place in a body, and the variables declared so far. SQL is not parsed here: its extent is found
 * from the word that ends it, and its text is handed to the SQL parser.
 */
import { SqlError, SqlState } from '@minisql/errors';
import { Scanner, type Token, unexpectedToken } from '@minisql/lexer';
import { parseStatements } from '@minisql/parser';
import { isDeclaredInBlock, type Namespace } from './namespace.js';
import type { EmbeddedSql, Landmark, Signature, Statement, Variable } from './tree.js';

/** Text from the body, with the offset at which it starts. */
export type Excerpt = Readonly<{ text: string; start: number }>;

const MOST_NESTED_BLOCKS = 100;

/** A keyword, operator or punctuation mark as the grammar spells it. Quoted names and literals have none. */
export function spellingOf({ kind, value }: Token): string | null {
  return kind === 'word' || kind === 'punctuation' || kind === 'operator' ? value : null;
}

/** Runs a rule of the SQL parser, and moves the place of its error by `offset`. */
export function relocated<Tree>(offset: number, parse: () => Tree): Tree {
  try {
    return parse();
  } catch (error) {
    if (error instanceof SqlError && error.span) {
      error.span = { start: Math.max(0, error.span.start + offset), end: error.span.end + offset };
    }
    throw error;
  }
}

export class Reader {
  readonly variables: Variable[] = [];
  /** The blocks and loops around this place, outermost first. */
  readonly landmarks: Landmark[] = [];
  names: Namespace = null;
  readonly #tokens: Token[] = [];
  #index = 0;
  #sqlCount = 0;
  #depth = 0;
  #line = 1;
  #lineOffset = 0;

  constructor(
    readonly source: string,
    readonly signature: Signature,
    /** Rules reach this one through the reader, so that modules form no cycle. Null is the statement NULL. */
    private readonly statementRule: (reader: Reader) => Statement | null,
  ) {
    const scanner = new Scanner(source);
    for (let token = scanner.next(); ; token = scanner.next()) {
      if (token.kind === 'invalid') throw unexpectedToken(token, source);
      if (token.kind !== 'comment') this.#tokens.push(token);
      if (token.kind === 'end') break;
    }
  }

  get token(): Token {
    return this.#tokens[this.#index];
  }

  get previous(): Token {
    return this.#tokens[this.#index - 1];
  }

  /** Of the current token, counted from 1. */
  get line(): number {
    for (; this.#lineOffset < this.token.start; this.#lineOffset++) {
      if (this.source[this.#lineOffset] === '\n') this.#line++;
    }
    return this.#line;
  }

  peek(distance: number): Token {
    return this.#tokens[Math.min(this.#index + distance, this.#tokens.length - 1)];
  }

  advance(): Token {
    if (this.token.kind === 'end') throw this.unexpected();
    return this.#tokens[this.#index++];
  }

  at(...spellings: readonly string[]): boolean {
    return spellings.includes(spellingOf(this.token) ?? '');
  }

  accept(...spellings: readonly string[]): boolean {
    if (!this.at(...spellings)) return false;
    this.#index++;
    return true;
  }

  acceptOneOf<const Word extends string>(words: readonly Word[]): Word | null {
    return this.accept(...words) ? (this.previous.value as Word) : null;
  }

  /** Takes these, one after the other. */
  expect(...spellings: readonly string[]): void {
    for (const spelling of spellings) if (!this.accept(spelling)) throw this.unexpected();
  }

  expectAssignmentSign(): void {
    if (!this.accept(':=', '=')) throw this.unexpected();
  }

  /** `$1` is a name like any other. */
  nameAt(distance: number): string | null {
    const { kind, value } = this.peek(distance);
    if (kind === 'parameter') return `$${value}`;
    return kind === 'word' || kind === 'quotedName' ? value : null;
  }

  /** The parts of the dotted name that starts here, without taking it. */
  dottedName(): string[] {
    const names: string[] = [];
    for (let name = this.nameAt(0); name !== null; name = this.nameAt(2 * names.length)) {
      names.push(name);
      if (spellingOf(this.peek(2 * names.length - 1)) !== '.') break;
    }
    return names;
  }

  skip(count: number): void {
    for (let left = count; left > 0; left--) this.advance();
  }

  expectName(): string {
    const name = this.nameAt(0);
    if (name === null) throw this.unexpected();
    this.advance();
    return name;
  }

  list<Item>(readItem: () => Item): Item[] {
    const items = [readItem()];
    while (this.accept(',')) items.push(readItem());
    return items;
  }

  unexpected(): SqlError {
    return unexpectedToken(this.token, this.source);
  }

  error(message: string, code: string = SqlState.syntaxError, hint?: string): SqlError {
    return new SqlError(code, message, { span: { start: this.token.start, end: this.token.end }, hint });
  }

  /** Takes the text up to the first of `ends` that is outside brackets. */
  excerptUntil(...ends: readonly string[]): Excerpt {
    const { start } = this.token;
    if (this.at(...ends)) throw this.error('missing expression');
    for (let depth = 0; depth !== 0 || !this.at(...ends); this.advance()) {
      if (this.at('(', '[')) depth++;
      else if (this.at(')', ']')) depth--;
      const isOver = this.at(';') || this.token.kind === 'end';
      if (depth < 0 || (isOver && depth > 0)) throw this.error('mismatched parentheses');
      if (isOver) throw this.error(`missing "${ends[0].toUpperCase()}" at end of SQL expression`);
    }
    return { text: this.source.slice(start, this.previous.end), start };
  }

  /** Parses an excerpt as a statement, with `before` and `after` around it. */
  embed({ text, start }: Excerpt, before = '', after = ''): EmbeddedSql {
    const [statement] = relocated(start - before.length, () => parseStatements(before + text + after));
    return { id: this.#sqlCount++, text, statement, names: this.names };
  }

  expressionUntil(...ends: readonly string[]): EmbeddedSql {
    return this.embed(this.excerptUntil(...ends), 'SELECT ');
  }

  /** Reads statements up to the first of `ends`. */
  statementsUntil(...ends: readonly string[]): Statement[] {
    if (++this.#depth > MOST_NESTED_BLOCKS) {
      throw this.error(
        `statements are nested more than ${MOST_NESTED_BLOCKS} deep`,
        SqlState.statementTooComplex,
      );
    }
    const statements: Statement[] = [];
    while (!this.at(...ends)) {
      const statement = this.statementRule(this);
      if (statement) statements.push(statement);
    }
    this.#depth--;
    return statements;
  }

  /** Whatever `read` declares is forgotten afterwards. */
  inScope<Result>(label: string | null, read: () => Result): Result {
    const outer = this.names;
    this.names = { name: label, variable: null, outer };
    const result = read();
    this.names = outer;
    return result;
  }

  /** Like `inScope`, for a block or a loop. */
  within<Result>(landmark: Landmark, read: () => Result): Result {
    this.landmarks.push(landmark);
    const result = this.inScope(landmark.label, read);
    this.landmarks.pop();
    return result;
  }

  declare(definition: Omit<Variable, 'slot'>): Variable {
    const variable = { ...definition, slot: this.variables.length };
    this.variables.push(variable);
    this.alias(variable.name, variable);
    return variable;
  }

  alias(name: string, variable: Variable): void {
    this.names = { name, variable, outer: this.names };
  }

  expectNewName(): string {
    if (isDeclaredInBlock(this.names, this.nameAt(0) ?? '')) throw this.error('duplicate declaration');
    return this.expectName();
  }

  /** `<<label>>` */
  acceptLabel(): string | null {
    if (!this.accept('<<')) return null;
    const label = this.expectName();
    this.expect('>>');
    return label;
  }

  /** The label that may be repeated after END. */
  acceptEndLabel(label: string | null): void {
    const name = this.nameAt(0);
    if (name === null) return;
    if (label === null) throw this.error(`end label "${name}" specified for unlabeled block`);
    if (name !== label) throw this.error(`end label "${name}" differs from block's label "${label}"`);
    this.advance();
  }
}
