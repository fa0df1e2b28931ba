import { NO_ROW } from '../rows/row-id.js';
import type { Snapshot } from '../transactions/snapshot.js';
import type { Bound, IndexRange } from './definition.js';
import { Path } from './path.js';
import { AFTER_ALL, BEFORE_ALL, Probe } from './probe.js';
import type { Index } from './table-index.js';
import type { Tree } from './tree.js';

/** Walks a range of an index. Others may change the index between any two calls. */
export class IndexCursor {
  private readonly path = new Path();
  private readonly from: Probe;
  private readonly to: Probe;
  private backward = false;
  private isDone = false;
  private lastRowId = NO_ROW;
  /** The tree, and the version of it, for which `path` is right. */
  private tree: Tree | null = null;
  private version = 0;
  private hasPlace = false;

  constructor(
    private readonly index: Index,
    /** Null shows every version of every row. */
    private readonly snapshot: Snapshot | null,
  ) {
    this.from = new Probe(index.order);
    this.to = new Probe(index.order);
  }

  /** Starts again on another range, as the inner side of a join does. `range` is not kept. */
  restart(range: IndexRange): this {
    const { equal, lower = null, upper = null, backward = false } = range;
    this.backward = backward;
    this.lastRowId = NO_ROW;
    this.hasPlace = false;
    this.isDone =
      lower?.value === null || upper?.value === null || (!range.nullsMatch && equal.includes(null));
    if (this.isDone) return this;
    const isAscending = this.index.order.directions[equal.length] !== -1;
    this.aimAtEdge(backward ? this.to : this.from, range, isAscending ? lower : upper, -1);
    this.aimAtEdge(backward ? this.from : this.to, range, isAscending ? upper : lower, 1);
    this.snapshot?.reads?.addRange(this.index, range);
    return this;
  }

  /** The id of the next row that the snapshot sees, or -1. */
  next(): number {
    if (this.isDone) return NO_ROW;
    const { path, backward, snapshot } = this;
    const tree = this.index.build();
    if (!this.hasPlace || tree !== this.tree || tree.version !== this.version) this.findPlace(tree);
    for (;;) {
      const entry = backward ? path.stepBack() : path.stepForward();
      if (entry < 0 || this.to.precedes(path.leaf, entry) !== backward) break;
      const rowId = path.leaf.rowIds[entry];
      if (snapshot !== null && !this.index.table.isVisible(rowId, snapshot)) continue;
      this.lastRowId = rowId;
      return rowId;
    }
    this.isDone = true;
    return NO_ROW;
  }

  /** `side` is -1 for the edge that comes first in the index, and 1 for the other. */
  private aimAtEdge(
    probe: Probe,
    { equal, lower, upper }: IndexRange,
    bound: Bound | null,
    side: 1 | -1,
  ): void {
    const { length } = equal;
    const outside = side === 1 ? AFTER_ALL : BEFORE_ALL;
    const inside = side === 1 ? BEFORE_ALL : AFTER_ALL;
    for (let position = 0; position < length; position++) probe.key[position] = equal[position];
    if (bound !== null) {
      probe.key[length] = bound.value;
      probe.aim(length + 1, bound.inclusive ? outside : inside);
    } else if ((lower || upper) && this.index.order.nullSides[length] === side) {
      probe.key[length] = null;
      probe.aim(length + 1, inside);
    } else probe.aim(length, outside);
  }

  /** The last row given is visible to the snapshot, so it is still there to say where we were. */
  private findPlace(tree: Tree): void {
    if (this.lastRowId !== NO_ROW) {
      this.from.aimAtStored(this.lastRowId);
      if (this.backward) this.from.rowId--;
    }
    if (tree === this.tree && tree.version === this.version) this.path.seekNearby(tree.root, this.from);
    else this.path.seek(tree.root, this.from);
    this.hasPlace = true;
    this.tree = tree;
    this.version = tree.version;
  }
}
