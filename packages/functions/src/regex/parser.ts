import { type CharacterSet, complement, NEWLINE, single, withBothCases } from './character-set.js';
import { fromBasic, fromExtended } from './dialects.js';
import { invalidRegex, regexTooComplex } from './errors.js';
import type { RegexOptions } from './options.js';
import { Scanner } from './scanner.js';
import {
  type Anchor,
  alternationNode,
  backReferenceNode,
  constraintNode,
  groupNode,
  type RegexNode,
  repeatNode,
  sequenceNode,
  setNode,
} from './tree.js';

const MAX_PATTERN_LENGTH = 100_000;
const MAX_DEPTH = 200;
const MAX_REPEAT = 255;

const ANCHORS: readonly (readonly [string, Anchor])[] = [
  ['\\A', 'textStart'],
  ['\\Z', 'textEnd'],
  ['\\m', 'wordStart'],
  ['\\M', 'wordEnd'],
  ['\\y', 'wordEdge'],
  ['\\Y', 'notWordEdge'],
  ['[[:<:]]', 'wordStart'],
  ['[[:>:]]', 'wordEnd'],
];

const UNBALANCED_PARENTHESES = 'parentheses () not balanced';

type Bounds = Readonly<{ min: number; max: number; exact?: boolean }>;

export type ParsedRegex = Readonly<{ root: RegexNode; groupCount: number }>;

class Parser {
  private readonly scanner: Scanner;
  private readonly closedGroups = new Map<number, RegexNode>();
  private groupCount = 0;
  private depth = 0;
  private inLookaround = false;

  constructor(
    pattern: string,
    private readonly options: RegexOptions,
  ) {
    this.scanner = new Scanner(pattern);
  }

  parse(): ParsedRegex {
    const root = this.options.dialect === 'literal' ? this.parseLiteral() : this.parseAlternation();
    if (!this.scanner.atEnd) throw invalidRegex(UNBALANCED_PARENTHESES);
    return { root, groupCount: this.groupCount };
  }

  private parseLiteral(): RegexNode {
    const parts: RegexNode[] = [];
    while (!this.scanner.atEnd) parts.push(setNode(this.folded(this.scanner.takeCharacter())));
    return sequenceNode(parts);
  }

  private parseAlternation(): RegexNode {
    const branches = [this.parseBranch()];
    while (this.scanner.take('|')) branches.push(this.parseBranch());
    return alternationNode(branches);
  }

  private parseBranch(): RegexNode {
    const { scanner } = this;
    const parts: RegexNode[] = [];
    for (
      this.skipComments();
      !scanner.atEnd && !scanner.sees('|') && !scanner.sees(')');
      this.skipComments()
    ) {
      parts.push(this.maybeParseConstraint() ?? this.parseQuantifier(this.parseAtom()));
    }
    return sequenceNode(parts);
  }

  private skipComments(): void {
    const comment = this.options.expanded ? /[ \t-\r]+|#[^\n]*|\(\?#[^)]*\)?/y : /\(\?#[^)]*\)?/y;
    while (this.scanner.takeMatch(comment));
  }

  private maybeParseConstraint(): RegexNode | null {
    const { scanner, options, inLookaround } = this;
    if (scanner.take('^')) return constraintNode(options.anchorAtNewline ? 'lineStart' : 'textStart');
    if (scanner.take('$')) return constraintNode(options.anchorAtNewline ? 'lineEnd' : 'textEnd');
    for (const [spelling, anchor] of ANCHORS) {
      if (scanner.take(spelling)) return constraintNode(anchor);
    }
    const opening = scanner.takeMatch(/\(\?(<?)([=!])/y);
    if (opening === null) return null;
    this.inLookaround = true;
    const body = this.parseParenthesized();
    this.inLookaround = inLookaround;
    return constraintNode({ behind: opening[1] === '<', negated: opening[2] === '!', body });
  }

  private parseParenthesized(): RegexNode {
    if (++this.depth > MAX_DEPTH) throw regexTooComplex();
    const body = this.parseAlternation();
    if (!this.scanner.take(')')) throw invalidRegex(UNBALANCED_PARENTHESES);
    this.depth--;
    return body;
  }

  private parseAtom(): RegexNode {
    const { scanner } = this;
    if (this.maybeParseBounds() !== null) throw invalidRegex('quantifier operand invalid');
    if (scanner.take('('))
      return scanner.take('?:') || this.inLookaround ? this.parseParenthesized() : this.parseGroup();
    if (scanner.take('.')) return this.anyExcept([]);
    if (scanner.take('[^')) return this.anyExcept(scanner.takeBracketMembers());
    if (scanner.take('[')) return setNode(this.folded(scanner.takeBracketMembers()));
    if (scanner.take('\\'))
      return this.maybeParseBackReference() ?? setNode(this.folded(scanner.takeEscape()));
    return setNode(this.folded(scanner.takeCharacter()));
  }

  private parseGroup(): RegexNode {
    const index = ++this.groupCount;
    const body = this.parseParenthesized();
    this.closedGroups.set(index, body);
    return groupNode(index, body);
  }

  private maybeParseBackReference(): RegexNode | null {
    const digits = this.scanner.takeMatch(/[1-9]\d*/y)?.[0];
    if (digits === undefined) return null;
    const index = Number(digits);
    if (digits.length > 1 && index > this.groupCount) {
      // Several digits that name no group are a character in octal.
      this.scanner.offset -= digits.length;
      return null;
    }
    const target = this.closedGroups.get(index);
    if (target === undefined || this.inLookaround) throw invalidRegex('invalid backreference number');
    return backReferenceNode(index, target);
  }

  private parseQuantifier(atom: RegexNode): RegexNode {
    this.skipComments();
    const bounds = this.maybeParseBounds();
    if (bounds === null) return atom;
    const preference = this.scanner.take('?') ? 'shortest' : 'longest';
    return repeatNode(atom, bounds.min, bounds.max, bounds.exact ? null : preference);
  }

  private maybeParseBounds(): Bounds | null {
    const { scanner } = this;
    if (scanner.take('*')) return { min: 0, max: Infinity };
    if (scanner.take('+')) return { min: 1, max: Infinity };
    if (scanner.take('?')) return { min: 0, max: 1 };
    const braces = scanner.takeMatch(this.options.expanded ? /\{\s*(\d[\d,\s]*)/y : /\{(\d[\d,]*)/y);
    if (braces === null) return null;
    if (scanner.atEnd) throw invalidRegex('braces {} not balanced');
    const counts = braces[1].replace(/\s/g, '').split(',');
    const [min, max = min] = counts.map((count) => (count === '' ? Infinity : Number(count)));
    const tooMany = counts.some((count) => Number(count) > MAX_REPEAT);
    if (!scanner.take('}') || counts.length > 2 || tooMany || min > max) {
      throw invalidRegex('invalid repetition count(s)');
    }
    return { min, max, exact: counts.length === 1 };
  }

  private folded(members: number | CharacterSet): CharacterSet {
    const set = typeof members === 'number' ? single(members) : members;
    return this.options.ignoreCase ? withBothCases(set) : set;
  }

  private anyExcept(members: CharacterSet): RegexNode {
    return setNode(complement([...this.folded(members), ...(this.options.stopAtNewline ? NEWLINE : [])]));
  }
}

export function parseRegex(pattern: string, options: RegexOptions): ParsedRegex {
  if (pattern.length > MAX_PATTERN_LENGTH) throw regexTooComplex();
  if (options.dialect === 'basic') return new Parser(fromBasic(pattern), options).parse();
  return new Parser(options.dialect === 'extended' ? fromExtended(pattern) : pattern, options).parse();
}
