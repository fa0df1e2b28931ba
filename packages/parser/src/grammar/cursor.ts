/**
 * The parser's place in the tokens. A verb is a contract: `at` looks, `accept` takes if there, `expect` takes
 * or throws. There is no way back, and at most a few tokens of lookahead, so time is linear in the input.
 */
import { notSupported, type Span, SqlError, SqlState } from '@minisql/errors';
import { Scanner, type Token, type TokenSymbol, unexpectedToken } from '@minisql/lexer';

/** Thrown at valid SQL that the tree has no node for. Its statement becomes an `unsupported` node. */
export class UnsupportedSyntax extends SqlError {
  readonly feature: string;

  constructor(feature: string, span: Span) {
    super(SqlState.featureNotSupported, notSupported(feature).message, { span });
    this.feature = feature;
  }
}

const phraseWords = new Map<string, readonly string[]>();

function wordsOf(phrase: string): readonly string[] {
  let words = phraseWords.get(phrase);
  if (words === undefined) {
    words = phrase.split(' ');
    phraseWords.set(phrase, words);
  }
  return words;
}

export class Cursor {
  readonly source: string;
  token: Token;
  previous: Token;
  private readonly scanner: Scanner;
  private readonly ahead: Token[] = [];

  constructor(source: string, offset = 0) {
    this.source = source;
    this.scanner = new Scanner(source, offset);
    this.token = this.read();
    this.previous = this.token;
  }

  private read(): Token {
    let token = this.scanner.next();
    while (token.kind === 'comment') token = this.scanner.next();
    return token;
  }

  /** Takes the current token. */
  advance(): Token {
    this.previous = this.token;
    this.token = (this.ahead.length > 0 ? this.ahead.shift() : undefined) ?? this.read();
    return this.previous;
  }

  peek(distance = 1): Token {
    while (this.ahead.length < distance) this.ahead.push(this.read());
    return distance === 0 ? this.token : this.ahead[distance - 1];
  }

  at(symbol: TokenSymbol): boolean {
    return this.token.symbol === symbol;
  }

  atKind(kind: Token['kind']): boolean {
    return this.token.kind === kind;
  }

  atStatementEnd(): boolean {
    return this.token.symbol === ';' || this.token.kind === 'end';
  }

  accept(symbol: TokenSymbol): boolean {
    if (this.token.symbol !== symbol) return false;
    this.advance();
    return true;
  }

  expect(...symbols: TokenSymbol[]): void {
    for (const symbol of symbols) if (!this.accept(symbol)) throw this.unexpected();
  }

  expectKind(kind: Token['kind']): string {
    if (this.token.kind !== kind) throw this.unexpected();
    return this.advance().value;
  }

  /** A phrase is keywords with a space between them: `if not exists`. */
  atPhrase(phrase: string): boolean {
    return wordsOf(phrase).every((word, index) => this.peek(index).symbol === word);
  }

  acceptPhrase(phrase: string): boolean {
    if (this.token.symbol === null || !this.atPhrase(phrase)) return false;
    for (let count = wordsOf(phrase).length; count > 0; count--) this.advance();
    return true;
  }

  /** Takes the first of the phrases that is there. */
  acceptOneOf<const Phrase extends string>(phrases: readonly Phrase[]): Phrase | null {
    if (this.token.category === null) return null;
    return phrases.find((phrase) => this.acceptPhrase(phrase)) ?? null;
  }

  expectOneOf<const Phrase extends string>(phrases: readonly Phrase[]): Phrase {
    const phrase = this.acceptOneOf(phrases);
    if (phrase === null) throw this.unexpected();
    return phrase;
  }

  /** One or more items with commas between them. */
  list<Item>(parseItem: (parser: this) => Item): Item[] {
    const items = [parseItem(this)];
    while (this.accept(',')) items.push(parseItem(this));
    return items;
  }

  parenthesized<Item>(parseItem: (parser: this) => Item): Item {
    if (!this.accept('(')) throw this.unexpected();
    const item = parseItem(this);
    if (!this.accept(')')) throw this.unexpected();
    return item;
  }

  parenthesizedList<Item>(parseItem: (parser: this) => Item, emptiness?: 'may be empty'): Item[] {
    if (!this.accept('(')) throw this.unexpected();
    const items = emptiness !== undefined && this.at(')') ? [] : this.list(parseItem);
    if (!this.accept(')')) throw this.unexpected();
    return items;
  }

  /** From `start` to the end of the last token taken. */
  spanFrom(start: number): Span {
    return { start, end: this.previous.end };
  }

  unexpected(hint?: string, token: Token = this.token): SqlError {
    return unexpectedToken(token, this.source, hint);
  }

  /** An error about the text from `start` to the last token taken. */
  error(message: string, start: number, code: string = SqlState.syntaxError, hint?: string): SqlError {
    return new SqlError(code, message, { span: this.spanFrom(start), hint });
  }

  unsupported(feature: string): SqlError {
    return new UnsupportedSyntax(feature, { start: this.token.start, end: this.token.end });
  }

  /** Refuses the feature that `phrase` starts, if it is there. */
  refuse(phrase: string, feature?: string): void {
    if (this.token.symbol !== null && this.atPhrase(phrase))
      throw this.unsupported(feature ?? phrase.toUpperCase());
  }
}
