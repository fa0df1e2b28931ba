import type { Value } from '@minisql/types';
import type { Owner } from '../rows/chunk.js';
import type { KeyOrder } from './key-order.js';
import { EMPTY_PAGE, type Entries, PAGE_SIZE, Page } from './page.js';
import type { Path } from './path.js';
import type { Probe } from './probe.js';

const FIRST_CAPACITY = 8;
const SPARSE_LEAF = PAGE_SIZE / 4;
const MERGED_LEAF = (PAGE_SIZE * 3) / 4;

/** A copy-on-write B+tree. No page but the root is ever empty. */
export class Tree {
  /** Changes whenever the tree does, which tells a cursor to find its place again. */
  version = 0;
  private owner: Owner = {};

  constructor(
    private readonly order: KeyOrder,
    public root = EMPTY_PAGE,
  ) {}

  static fromSorted(order: KeyOrder, entries: Entries): Tree {
    const tree = new Tree(order);
    const count = entries.rowIds.length;
    let level: Page[] = [];
    for (let start = 0; start < count; start += PAGE_SIZE) {
      const leaf = new Page(tree.owner, Math.min(count, PAGE_SIZE), order.hasSecondCodes);
      leaf.append(entries, start, Math.min(count, start + PAGE_SIZE));
      level.push(leaf);
    }
    while (level.length > 1) {
      const children = level;
      level = [];
      for (let start = 0; start < children.length; start += PAGE_SIZE) {
        level.push(tree.branchOver(children.slice(start, start + PAGE_SIZE)));
      }
    }
    tree.root = level[0] ?? EMPTY_PAGE;
    return tree;
  }

  /** A tree with the same pages. From now on, each copies a page before changing it. */
  share(order: KeyOrder): Tree {
    this.owner = {};
    return new Tree(order, this.root);
  }

  /** Puts the probe's entry in the path's gap. Its row must already be in the table. */
  insert(path: Path, { code, secondCode, rowId }: Probe): void {
    this.beginChange(path);
    if (path.leaf.count === path.leaf.codes.length && path.leaf.count < PAGE_SIZE) {
      const capacity = Math.min(PAGE_SIZE, Math.max(FIRST_CAPACITY, path.leaf.count * 4));
      const larger = new Page(this.owner, capacity, this.order.hasSecondCodes);
      larger.append(path.leaf, 0, path.leaf.count);
      path.leaf = this.replace(path, path.depth, larger);
    }
    const { leaf, entry } = path;
    if (leaf.count < PAGE_SIZE) {
      leaf.insert(entry, code, secondCode, rowId);
      return;
    }
    // Rising keys leave full pages behind them, not half-empty ones.
    const split = path.isAtEnd() ? PAGE_SIZE : PAGE_SIZE / 2;
    const right = leaf.splitOff(split);
    if (entry < split) leaf.insert(entry, code, secondCode, rowId);
    else right.insert(entry - split, code, secondCode, rowId);
    this.addSibling(path, right);
    path.root = null;
  }

  /** Removes the entry just after the path's gap. */
  remove(path: Path): void {
    this.beginChange(path);
    path.leaf.remove(path.entry);
    if (path.depth === 0 || path.leaf.count > SPARSE_LEAF) return;
    path.root = null;
    if (path.leaf.count > 0) this.absorbNextLeaf(path);
    else {
      for (let level = path.depth - 1; level >= 0; level--) {
        path.branches[level].remove(path.turns[level]);
        if (path.branches[level].count > 0) break;
      }
    }
    while (this.root.children !== null && this.root.count <= 1)
      this.root = this.root.children[0] ?? EMPTY_PAGE;
  }

  private absorbNextLeaf({ branches, turns, depth, leaf }: Path): void {
    const parent = branches[depth - 1];
    const next = parent.children?.[turns[depth - 1] + 1];
    if (next === undefined || leaf.count + next.count > MERGED_LEAF) return;
    leaf.append(next, 0, next.count);
    parent.remove(turns[depth - 1] + 1);
  }

  /** Links in a page that was split off the path's leaf, splitting branches as far up as need be. */
  private addSibling(path: Path, page: Page): void {
    let sibling = page;
    for (let level = path.depth - 1; level >= 0; level--) {
      const branch = path.branches[level];
      const entry = path.turns[level] + 1;
      const key = this.firstKeyOf(sibling);
      if (branch.count < PAGE_SIZE) {
        branch.insertChild(entry, sibling, key);
        return;
      }
      const right = branch.splitOff(PAGE_SIZE / 2);
      if (entry <= branch.count) branch.insertChild(entry, sibling, key);
      else right.insertChild(entry - branch.count, sibling, key);
      sibling = right;
    }
    this.root = this.branchOver([this.root, sibling]);
  }

  private branchOver(children: readonly Page[]): Page {
    const branch = new Page(this.owner, PAGE_SIZE, this.order.hasSecondCodes, [], []);
    for (const child of children) branch.insertChild(branch.count, child, this.firstKeyOf(child));
    return branch;
  }

  private firstKeyOf(page: Page): readonly Value[] {
    return page.separators?.[0] ?? this.order.wholeKeyAt(page.rowIds[0]);
  }

  /** Copies the shared pages on the path. Above a page that the tree owns, it owns them all. */
  private beginChange(path: Path): void {
    this.version++;
    if (path.leaf.owner === this.owner) return;
    for (let level = 0; level < path.depth; level++) {
      const branch = path.branches[level];
      if (branch.owner !== this.owner)
        path.branches[level] = this.replace(path, level, branch.copyFor(this.owner));
    }
    path.leaf = this.replace(path, path.depth, path.leaf.copyFor(this.owner));
  }

  private replace(path: Path, level: number, page: Page): Page {
    const siblings = level === 0 ? null : path.branches[level - 1].children;
    if (siblings === null) this.root = page;
    else siblings[path.turns[level - 1]] = page;
    path.root = this.root;
    return page;
  }
}
