import { quoteIdentifier } from '@minisql/lexer';
import type { Node, NodeByKind, SourceComment, Statement } from '../ast/index.js';

/** How to print each kind of node. The compiler refuses a table that misses a kind. */
export type Formats<Nodes extends Node> = {
  readonly [Kind in Nodes['kind']]: (node: NodeByKind<Kind>, printer: Printer) => string;
};

/** A piece of text, or a part that is absent. */
type Part = string | false | null;

const INDENT = '  ';
const LINE_WIDTH = 80;

export const words = (...parts: Part[]): string => parts.filter(Boolean).join(' ');

export const upper = (keyword: string | null): string => keyword?.toUpperCase() ?? '';

export const dotted = (parts: readonly (string | null)[]): string =>
  parts
    .filter((part) => part !== null)
    .map(quoteIdentifier)
    .join('.');

/** `prefix name`, or nothing without a name */
export const named = (prefix: string, name: string | null): string =>
  name === null ? '' : words(prefix, quoteIdentifier(name));

export const names = (list: readonly string[]): string => list.map(quoteIdentifier).join(', ');

/** `prefix (a, b)`, or nothing for an empty list */
export const nameList = (list: readonly string[], prefix = ''): string =>
  list.length === 0 ? '' : words(prefix, `(${names(list)})`);

function fitsOnLine(items: readonly string[], keyword: string): boolean {
  const width = items.reduce((sum, item) => sum + item.length + 2, keyword.length);
  return width <= LINE_WIDTH && !items.some((item) => item.includes('\n'));
}

export class Printer {
  /** A line break and the current indentation. Text is never indented afterwards, which would change its strings. */
  newline = '\n';
  private readonly formats: Formats<Node>;
  private readonly comments: readonly SourceComment[];
  /** For each offset, the last of the comments that follow the code which ends there. */
  private readonly followers: ReadonlyMap<number | null, SourceComment> | null;
  /** Whether long conditions and CASEs take several lines. They do in whole statements. */
  private readonly breaksExpressions: boolean;
  private printedComments = 0;
  private parentEnd = -1;

  constructor(formats: Formats<Node>, statement?: Statement) {
    const comments = statement?.comments ?? [];
    this.breaksExpressions = statement !== undefined;
    this.formats = formats;
    this.comments = comments;
    this.followers = comments.length === 0 ? null : new Map(comments.map((each) => [each.follows, each]));
  }

  /** The comments that start before `offset` and are not printed yet. */
  takeComments(offset: number): string[] {
    const texts: string[] = [];
    while (
      this.printedComments < this.comments.length &&
      this.comments[this.printedComments].span.start < offset
    ) {
      texts.push(this.comments[this.printedComments++].text);
    }
    return texts;
  }

  node(node: Node): string {
    const format = this.formats[node.kind] as (node: Node, printer: Printer) => string;
    if (this.printedComments === this.comments.length) return format(node, this);
    const leading = this.takeComments(node.span.start).map((text) => text + (this.breakAfter(text) || ' '));
    const { parentEnd } = this;
    this.parentEnd = node.span.end;
    const body = format(node, this);
    this.parentEnd = parentEnd;
    // Of the nodes that end at one place, the outermost takes the comments that follow.
    const last = node.span.end === parentEnd ? undefined : this.followers?.get(node.span.end);
    const trailing = this.takeComments(last?.span.end ?? 0).map((text) => ` ${text}${this.breakAfter(text)}`);
    return leading.join('') + body + trailing.join('');
  }

  private breakAfter(comment: string): string {
    return comment.startsWith('--') ? this.newline : '';
  }

  list(nodes: readonly Node[], separator = ', '): string {
    return nodes.map((node) => this.node(node)).join(separator);
  }

  /** `prefix nodes`, or nothing if there are none */
  clause(prefix: string, content: Node | readonly Node[] | null): string {
    if (content === null) return '';
    if ('kind' in content) return words(prefix, this.node(content));
    return content.length === 0 ? '' : words(prefix, this.list(content));
  }

  /** `prefix (nodes)`, or nothing if there are none */
  group(prefix: string, nodes: readonly Node[]): string {
    return nodes.length === 0 ? '' : words(prefix, `(${this.list(nodes)})`);
  }

  lines(...parts: Part[]): string {
    return parts.filter(Boolean).join(this.newline);
  }

  indented<Result>(print: () => Result): Result {
    const outer = this.newline;
    this.newline += INDENT;
    const result = print();
    this.newline = outer;
    return result;
  }

  /** A clause on one line if it fits, and otherwise with a line for each item. */
  wrapped(keyword: string, nodes: readonly Node[]): string {
    if (nodes.length === 0) return '';
    const items = this.indented(() => nodes.map((node) => this.node(node)));
    const fits = items.length === 1 || fitsOnLine(items, keyword);
    return keyword + (fits ? ` ${items.join(', ')}` : this.stacked(items));
  }

  /** Parts of an expression on one line if they fit, and otherwise each later one on its own, then `end`. */
  flowed(printParts: () => string[], end = ''): string {
    if (!this.breaksExpressions) return words(printParts().join(' '), end);
    const parts = this.indented(printParts);
    if (fitsOnLine(parts, end)) return words(parts.join(' '), end);
    return this.lines(parts.join(this.newline + INDENT), end);
  }

  stacked(items: readonly string[]): string {
    return items.map((item) => this.newline + INDENT + item).join(',');
  }

  /** Nodes in parentheses, each on a line of its own. */
  block(nodes: readonly Node[]): string {
    if (nodes.length === 0) return '()';
    return `(${this.stacked(this.indented(() => nodes.map((node) => this.node(node))))}${this.newline})`;
  }
}
