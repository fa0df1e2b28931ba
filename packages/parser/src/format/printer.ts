import { quoteIdentifier } from '@minisql/lexer';
import type { Node, NodeByKind, SourceComment } from '../ast/index.js';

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

export class Printer {
  /** A line break and the current indentation. Text is never indented afterwards, which would change its strings. */
  newline = '\n';
  private readonly formats: Formats<Node>;
  private readonly comments: readonly SourceComment[];
  private printedComments = 0;

  constructor(formats: Formats<Node>, comments: readonly SourceComment[] = []) {
    this.formats = formats;
    this.comments = comments;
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
    const comments = this.takeComments(node.span.start).map(
      (text) => text + (text.startsWith('--') ? this.newline : ' '),
    );
    return comments.join('') + format(node, this);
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
    const width = items.reduce((sum, item) => sum + item.length + 2, keyword.length);
    const fits = items.length === 1 || (width <= LINE_WIDTH && !items.some((item) => item.includes('\n')));
    return keyword + (fits ? ` ${items.join(', ')}` : this.stacked(items));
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
