import { EMPTY_PAGE, type Page } from './page.js';
import type { Probe } from './probe.js';

/** A gap between two entries of a tree, and the way down to it. A change made through another path spoils it. */
export class Path {
  /** The branches from the root down, and which child was taken in each. */
  readonly branches: Page[] = [];
  readonly turns: number[] = [];
  depth = 0;
  leaf = EMPTY_PAGE;
  /** The entry of `leaf` just after the gap. */
  entry = 0;
  /** The root that the branches lead down from. Null once they may not. */
  root: Page | null = null;

  /** Goes to the gap before the first entry that comes after the probe. */
  seek(root: Page, probe: Probe): void {
    let page = root;
    let depth = 0;
    while (page.children !== null) {
      const turn = page.firstAfter(probe, 1) - 1;
      this.branches[depth] = page;
      this.turns[depth++] = turn;
      page = page.children[turn];
    }
    this.root = root;
    this.depth = depth;
    this.leaf = page;
    this.entry = page.firstAfter(probe, 0);
  }

  /**
   * The same for a path that no change has spoilt. It stays in its leaf if the codes show that it
   * can, as they do for rising keys and for the several steps of an update.
   */
  seekNearby(root: Page, probe: Probe): void {
    const { codes, count } = this.leaf;
    const { code } = probe;
    const isNear =
      root === this.root &&
      count > 0 &&
      codes[0] < code &&
      (code < codes[count - 1] || this.levelToTurnAt(1) < 0);
    if (isNear) this.entry = this.leaf.firstAfter(probe, 0);
    else this.seek(root, probe);
  }

  /** Steps over the next entry, and gives its place in `leaf`, or -1 at the end. */
  stepForward(): number {
    return this.entry < this.leaf.count || this.changeLeaf(1) ? this.entry++ : -1;
  }

  stepBack(): number {
    return this.entry > 0 || this.changeLeaf(-1) ? --this.entry : -1;
  }

  /** Whether the gap comes after every entry of the tree. */
  isAtEnd(): boolean {
    return this.entry === this.leaf.count && this.levelToTurnAt(1) < 0;
  }

  /** False when surely neither entry beside the gap has this code. */
  mayTouch(code: number): boolean {
    const { leaf, entry } = this;
    if (entry === 0 || leaf.codes[entry - 1] === code) return true;
    return entry < leaf.count ? leaf.codes[entry] === code : !this.isAtEnd();
  }

  /** The lowest branch that has another child on that side, or -1. */
  private levelToTurnAt(step: 1 | -1): number {
    let level = this.depth - 1;
    while (level >= 0 && this.turns[level] === (step === 1 ? this.branches[level].count - 1 : 0)) level--;
    return level;
  }

  private changeLeaf(step: 1 | -1): boolean {
    let level = this.levelToTurnAt(step);
    if (level < 0) return false;
    let page = this.branches[level];
    let turn = this.turns[level] + step;
    while (page.children !== null) {
      this.branches[level] = page;
      this.turns[level++] = turn;
      page = page.children[turn];
      turn = step === 1 ? 0 : page.count - 1;
    }
    this.leaf = page;
    this.entry = step === 1 ? 0 : page.count;
    return true;
  }
}
