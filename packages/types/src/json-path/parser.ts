import { notSupported, SqlError, SqlState } from '@minisql/errors';
import { invalidInput } from '../input-errors.js';
import { negateNumeric, parseNumeric } from '../numeric/index.js';
import { Numeric } from '../value.js';
import {
  isPathPredicate,
  type JsonPath,
  PATH_METHODS,
  type PathExpr,
  type PathPredicate,
  type PathStep,
  type PathSubscript,
} from './ast.js';
import { type PathToken, pathSyntaxError, tokenizePath } from './tokens.js';

/** Counts parentheses, operators and steps, since printing and running a path recurse on all of them. */
const MAX_PATH_DEPTH = 250;
const REGEX_FLAGS = [...'ismxq'];
const KEYWORD_VALUES: ReadonlyMap<string, boolean | null> = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export function parseJsonPath(text: string): JsonPath {
  const tokens = tokenizePath(text);
  if (tokens.length === 1) throw invalidInput('jsonpath', text);
  return new PathParser(tokens).parsePath();
}

class PathParser {
  private position = 0;
  private depth = 0;
  private openFilters = 0;
  private openSubscripts = 0;

  constructor(private readonly tokens: readonly PathToken[]) {}

  parsePath(): JsonPath {
    const strict = this.accept('strict', 'lax') === 'strict';
    const body = this.parseLogical('||');
    this.expectKind('end');
    return { strict, body };
  }

  private parseLogical(operator: '||' | '&&'): PathExpr {
    const parseOperand = (): PathExpr =>
      operator === '||' ? this.parseLogical('&&') : this.parseCondition();
    const outerDepth = this.descend();
    let left = parseOperand();
    while (this.accept(operator)) {
      this.descend();
      left = {
        kind: 'logical',
        operator,
        left: this.asPredicate(left),
        right: this.asPredicate(parseOperand()),
      };
    }
    this.depth = outerDepth;
    return left;
  }

  private parseCondition(): PathExpr {
    if (this.accept('!'))
      return { kind: 'not', operand: this.asPredicate(this.parseExists() ?? this.parseParenthesized()) };
    const left = this.parseExists() ?? this.parseArithmetic('sum');
    if (isPathPredicate(left)) return left;
    if (this.accept('like_regex')) return this.parseLikeRegex(left);
    if (this.accept('starts')) {
      this.expect('with');
      if (this.token.kind !== 'string' && this.token.kind !== 'variable') throw this.unexpected();
      return { kind: 'comparison', operator: 'starts with', left, right: this.parsePrimary() };
    }
    const operator = this.accept('==', '!=', '<', '<=', '>', '>=');
    return operator === undefined ? left : { kind: 'comparison', operator, left, right: this.parseValue() };
  }

  private parseExists(): PathPredicate | null {
    return this.accept('exists')
      ? { kind: 'exists', operand: this.asValue(this.parseParenthesized()) }
      : null;
  }

  private parseLikeRegex(operand: PathExpr): PathPredicate {
    const pattern = this.expectKind('string');
    const written = this.accept('flag') ? [...this.expectKind('string')] : [];
    if (!written.every((flag) => REGEX_FLAGS.includes(flag))) {
      throw new SqlError(SqlState.syntaxError, 'invalid input syntax for type jsonpath', {
        detail: 'Unrecognized flag character in LIKE_REGEX predicate.',
      });
    }
    if (written.includes('x') && !written.includes('q')) throw notSupported('the "x" flag of like_regex');
    return {
      kind: 'likeRegex',
      operand,
      pattern,
      flags: REGEX_FLAGS.filter((flag) => written.includes(flag)).join(''),
    };
  }

  private parseValue(): PathExpr {
    return this.asValue(this.parseArithmetic('sum'));
  }

  private parseArithmetic(level: 'sum' | 'product'): PathExpr {
    const parseOperand = (): PathExpr =>
      level === 'sum' ? this.parseArithmetic('product') : this.parseSigned();
    const outerDepth = this.depth;
    let left = parseOperand();
    for (;;) {
      const operator = level === 'sum' ? this.accept('+', '-') : this.accept('*', '/', '%');
      if (operator === undefined) break;
      this.descend();
      left = { kind: 'arithmetic', operator, left: this.asValue(left), right: this.asValue(parseOperand()) };
    }
    this.depth = outerDepth;
    return left;
  }

  private parseSigned(): PathExpr {
    const operator = this.accept('+', '-');
    if (operator === undefined) return this.parseAccess();
    this.descend();
    const operand = this.asValue(this.parseSigned());
    if (operand.kind !== 'literal' || !(operand.value instanceof Numeric))
      return { kind: 'sign', operator, operand };
    return operator === '+' ? operand : { kind: 'literal', value: negateNumeric(operand.value) };
  }

  private parseAccess(): PathExpr {
    const base = this.parsePrimary();
    const outerDepth = this.depth;
    const steps: PathStep[] = [];
    for (let step = this.parseStep(); step !== null; step = this.parseStep()) {
      this.descend();
      steps.push(step);
    }
    this.depth = outerDepth;
    if (steps.length === 0) return base;
    return base.kind === 'access'
      ? { ...base, steps: [...base.steps, ...steps] }
      : { kind: 'access', base, steps };
  }

  private parsePrimary(): PathExpr {
    const { kind, text } = this.token;
    if (kind === 'number') return { kind: 'literal', value: parseNumeric(this.expectKind(kind)) };
    if (kind === 'string') return { kind: 'literal', value: this.expectKind(kind) };
    if (kind === 'variable') return { kind, name: this.expectKind(kind) };
    const value = KEYWORD_VALUES.get(text);
    if (value !== undefined && this.accept(text)) return { kind: 'literal', value };

    const reference = this.accept('$', '@', 'last');
    if (reference === '@' && this.openFilters === 0) {
      throw new SqlError(SqlState.syntaxError, '@ is not allowed in root expressions');
    }
    if (reference === 'last' && this.openSubscripts === 0) {
      throw new SqlError(SqlState.syntaxError, 'LAST is allowed only in array subscripts');
    }
    if (reference !== undefined) return { kind: reference };

    const inner = this.parseParenthesized();
    if (!this.accept('is')) return inner;
    this.expect('unknown');
    return { kind: 'isUnknown', operand: this.asPredicate(inner) };
  }

  private parseParenthesized(): PathExpr {
    this.expect('(');
    const inner = this.parseLogical('||');
    this.expect(')');
    return inner;
  }

  private parseStep(): PathStep | null {
    if (this.accept('.')) return this.parseDottedStep();
    if (this.accept('[')) {
      const step: PathStep = this.accept('*')
        ? { kind: '[*]' }
        : { kind: 'elements', subscripts: this.parseSubscripts() };
      this.expect(']');
      return step;
    }
    if (!this.accept('?')) return null;
    this.openFilters++;
    const condition = this.asPredicate(this.parseParenthesized());
    this.openFilters--;
    return { kind: 'filter', condition };
  }

  private parseDottedStep(): PathStep {
    if (this.accept('*')) return { kind: '.*' };
    if (this.accept('**')) return this.parseLevels();
    if (this.token.kind === 'string') return { kind: 'member', key: this.expectKind('string') };
    const key = this.expectKind('word');
    if (!this.accept('(')) return { kind: 'member', key };
    if (key.toLowerCase() === 'datetime') return this.parseDatetime();
    const name = PATH_METHODS.find((method) => method === key.toLowerCase());
    if (name === undefined) throw pathSyntaxError('(');
    this.expect(')');
    return { kind: 'method', name };
  }

  private parseDatetime(): PathStep {
    const template = this.token.kind === 'string' ? this.expectKind('string') : null;
    this.expect(')');
    return { kind: 'datetime', template };
  }

  private parseLevels(): PathStep {
    if (!this.accept('{')) return { kind: 'descendants', first: 0, last: Infinity };
    const first = this.parseLevel();
    const last = this.accept('to') ? this.parseLevel() : first;
    this.expect('}');
    return { kind: 'descendants', first, last };
  }

  private parseLevel(): number {
    if (this.accept('last')) return Infinity;
    if (!/^\d{1,9}$/.test(this.token.text)) throw this.unexpected();
    return Number(this.expectKind('number'));
  }

  private parseSubscripts(): PathSubscript[] {
    const outerDepth = this.descend();
    const subscripts: PathSubscript[] = [];
    this.openSubscripts++;
    do subscripts.push({ from: this.parseValue(), to: this.accept('to') ? this.parseValue() : null });
    while (this.accept(','));
    this.openSubscripts--;
    this.depth = outerDepth;
    return subscripts;
  }

  /** Gives the depth to return to. */
  private descend(): number {
    if (this.depth < MAX_PATH_DEPTH) return this.depth++;
    throw new SqlError(
      SqlState.statementTooComplex,
      `jsonpath is nested more than ${MAX_PATH_DEPTH} levels deep`,
    );
  }

  private asPredicate(expr: PathExpr): PathPredicate {
    if (!isPathPredicate(expr)) throw this.unexpected();
    return expr;
  }

  private asValue(expr: PathExpr): PathExpr {
    if (isPathPredicate(expr)) throw this.unexpected();
    return expr;
  }

  private get token(): PathToken {
    return this.tokens[this.position];
  }

  /** Takes one of the symbols or keywords, if it comes next. */
  private accept<Text extends string>(...choices: Text[]): Text | undefined {
    const { kind, text } = this.token;
    if (kind !== 'symbol' && kind !== 'word') return undefined;
    const found = choices.find((choice) => choice === text.toLowerCase());
    if (found !== undefined) this.position++;
    return found;
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected();
  }

  private expectKind(kind: PathToken['kind']): string {
    if (this.token.kind !== kind) throw this.unexpected();
    return this.tokens[this.position++].text;
  }

  private unexpected(): SqlError {
    return pathSyntaxError(this.token.text);
  }
}
