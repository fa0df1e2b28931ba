/**
 * Row locks. A deletion stamp is itself a lock, so a plain UPDATE or DELETE records nothing here. Only
 * explicit locks (FOR UPDATE, a foreign key's check) are listed.
 */
import type { Snapshot } from '../transactions/snapshot.js';
import type { Transaction } from '../transactions/transaction.js';
import type { Heap } from './heap.js';
import type { RowObstacle } from './obstacle.js';
import { CHUNK_SHIFT, NO_ROW, SLOT_MASK } from './row-id.js';

export type RowLockMode = 'keyShare' | 'share' | 'noKeyUpdate' | 'update';

const STRENGTH: Readonly<Record<RowLockMode, number>> = { keyShare: 0, share: 1, noKeyUpdate: 2, update: 3 };

/** PostgreSQL's table of conflicts comes to this sum. */
const conflicts = (one: RowLockMode, other: RowLockMode): boolean => STRENGTH[one] + STRENGTH[other] >= 3;

/** A transaction's locks of one mode that a rollback would release together, on every version that they reach. */
class Hold {
  readonly rowIds: number[] = [];
  /** The list of holds for every row that has only this one. */
  readonly alone: readonly Hold[] = [this];
  readonly savepointCount: number;

  constructor(
    readonly transaction: Transaction,
    readonly mode: RowLockMode,
  ) {
    this.savepointCount = transaction.savepointCount;
  }
}

const NO_HOLDS: readonly Hold[] = [];

export class RowLocks {
  private holds: Map<number, readonly Hold[]> | null = null;
  private lastHold: Hold | null = null;

  constructor(private readonly heap: Heap) {}

  /** What stands in the way of locking a row in this mode, if anything. */
  check(snapshot: Snapshot, rowId: number, mode: RowLockMode): RowObstacle | null {
    const { transaction } = snapshot;
    for (let version = rowId; ; version = this.successorOf(version)) {
      const stamp = this.heap.deletedStamp(version);
      if (stamp <= 0) {
        for (const hold of this.holdsOn(version)) {
          if (hold.transaction === transaction || !conflicts(hold.mode, mode)) continue;
          return { kind: 'busy', holder: hold.transaction };
        }
      }
      if (stamp === 0) return null;
      const changer = transaction.writerOf(stamp);
      const successor = this.successorOf(version);
      if (changer === transaction) {
        return { kind: 'selfChanged', sameCommand: stamp === snapshot.stamp, rowId: successor };
      }
      if (mode === 'keyShare' && this.keptKey(version)) continue;
      if (changer !== null) return { kind: 'busy', holder: changer };
      return successor === NO_ROW ? { kind: 'deleted' } : { kind: 'updated', rowId: successor };
    }
  }

  /** Records a lock that `check` has allowed. */
  grant(transaction: Transaction, rowId: number, mode: RowLockMode): void {
    for (const hold of this.holdsOn(rowId)) {
      if (hold.transaction === transaction && STRENGTH[hold.mode] >= STRENGTH[mode]) return;
    }
    const hold = this.holdFor(transaction, mode);
    for (let version = rowId; version !== NO_ROW; version = this.successorOf(version))
      this.extend(hold, version);
  }

  /** Notes what became of a row that was just stamped as deleted, and carries its locks along. */
  recordSuccessor(rowId: number, successor: number, keptKey: boolean): void {
    const { deleted } = this.heap.chunks[rowId >> CHUNK_SHIFT];
    if (deleted !== null) deleted.successors[rowId & SLOT_MASK] = (successor << 1) | (keptKey ? 1 : 0);
    if (successor === NO_ROW) return;
    for (const hold of this.holdsOn(rowId)) if (hold.mode === 'keyShare') this.extend(hold, successor);
  }

  /** The version that replaced this one, or -1. */
  successorOf(rowId: number): number {
    return this.heap.deletedStamp(rowId) === 0 ? NO_ROW : this.fateOf(rowId) >> 1;
  }

  /** The slot is about to be free for another row. */
  forget(rowId: number): void {
    this.holds?.delete(rowId);
  }

  private keptKey(rowId: number): boolean {
    return (this.fateOf(rowId) & 1) === 1;
  }

  private fateOf(rowId: number): number {
    return this.heap.chunks[rowId >> CHUNK_SHIFT].deleted?.successors[rowId & SLOT_MASK] ?? NO_ROW << 1;
  }

  private holdsOn(rowId: number): readonly Hold[] {
    return this.holds?.get(rowId) ?? NO_HOLDS;
  }

  private holdFor(transaction: Transaction, mode: RowLockMode): Hold {
    const last = this.lastHold;
    if (
      last?.transaction === transaction &&
      last.mode === mode &&
      last.savepointCount === transaction.savepointCount
    )
      return last;
    const hold = new Hold(transaction, mode);
    this.lastHold = hold;
    transaction.hold({ release: () => this.release(hold) });
    return hold;
  }

  private extend(hold: Hold, rowId: number): void {
    hold.rowIds.push(rowId);
    this.holds ??= new Map();
    const others = this.holds.get(rowId);
    this.holds.set(rowId, others === undefined ? hold.alone : [...others, hold]);
  }

  private release(hold: Hold): void {
    if (this.lastHold === hold) this.lastHold = null;
    for (const rowId of hold.rowIds) {
      const holds = this.holdsOn(rowId);
      const others = holds === hold.alone ? NO_HOLDS : holds.filter((other) => other !== hold);
      if (others.length > 0) this.holds?.set(rowId, others);
      else this.holds?.delete(rowId);
    }
    if (this.holds?.size === 0) this.holds = null;
  }
}
