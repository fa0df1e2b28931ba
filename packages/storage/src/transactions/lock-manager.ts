import type { Task } from '@minisql/types';
import type { Locker } from './locker.js';

/** The caller's name for what is locked. Numbers are the cheaper kind, and suit tables. */
export type LockKey = number | string;

/** PostgreSQL's table lock modes. In each, a 1 marks a conflict with the mode at that place in this list. */
const CONFLICTS = {
  'access share': 0b0000_0001,
  'row share': 0b0000_0011,
  'row exclusive': 0b0000_1111,
  'share update exclusive': 0b0001_1111,
  share: 0b0011_0111,
  'share row exclusive': 0b0011_1111,
  exclusive: 0b0111_1111,
  'access exclusive': 0b1111_1111,
} as const;

export type LockMode = keyof typeof CONFLICTS;

const MODES = Object.keys(CONFLICTS);

const conflicts = (one: LockMode, other: LockMode): boolean =>
  (CONFLICTS[one] & (0b1000_0000 >> MODES.indexOf(other))) !== 0;

/** Free locks are kept for their next use, until there are this many locks. */
const MAX_KEPT_LOCKS = 1024;

/** Something held until a transaction ends, or rolls back to before it. */
export interface Held {
  release(): void;
}

type Scope = 'transaction' | 'session';

/** A request for a lock, granted or queued. */
class Claim implements Held {
  isGranted = false;
  wake: (() => void) | null = null;

  constructor(
    readonly lock: Lock,
    readonly locker: Locker,
    readonly mode: LockMode,
    readonly scope: Scope,
  ) {}

  blocks(other: Claim): boolean {
    return this.locker !== other.locker && conflicts(this.mode, other.mode);
  }

  release(): void {
    this.lock.withdraw(this);
  }
}

class Lock {
  readonly granted: Claim[] = [];
  readonly queue: Claim[] = [];

  constructor(private readonly onFree: () => void) {}

  find(locker: Locker, mode: LockMode, scope: Scope): Claim | undefined {
    for (const claim of this.granted) {
      if (claim.locker === locker && claim.mode === mode && claim.scope === scope) return claim;
    }
    return undefined;
  }

  /** The holders in the way, and the waiters ahead, but for those that wait for the claimant anyway. */
  obstaclesTo(claim: Claim): Claim[] {
    const place = this.queue.indexOf(claim);
    const own = this.granted.filter((held) => held.locker === claim.locker);
    const ahead = this.queue
      .slice(0, place < 0 ? undefined : place)
      .filter((waiter) => !own.some((held) => held.blocks(waiter)));
    return [...this.granted, ...ahead].filter((other) => other.blocks(claim));
  }

  tryGrant(claim: Claim): boolean {
    if (this.queue.length > 0 && this.obstaclesTo(claim).length > 0) return false;
    return this.grantOutOfTurn(claim);
  }

  grantOutOfTurn(claim: Claim): boolean {
    for (const held of this.granted) if (held.blocks(claim)) return false;
    if (claim.wake !== null) this.queue.splice(this.queue.indexOf(claim), 1);
    this.granted.push(claim);
    claim.isGranted = true;
    claim.wake?.();
    return true;
  }

  withdraw(claim: Claim): void {
    const list = claim.isGranted ? this.granted : this.queue;
    if (list[list.length - 1] === claim) list.pop();
    else list.splice(list.indexOf(claim), 1);
    if (this.queue.length > 0) for (const waiter of [...this.queue]) this.tryGrant(waiter);
    else if (this.granted.length === 0) this.onFree();
  }
}

/** Who takes a lock: a transaction, or a session that keeps it across transactions. */
interface Claimant {
  readonly locker: Locker;
  hold(held: Held): void;
}

/** Named locks with fair queues. Those of a transaction are taken through `Transaction.lock`. */
export class LockManager {
  private readonly locks = new Map<LockKey, Lock>();

  /** Session locks stack: each success needs its own `unlockSession`. */
  tryLockSession(locker: Locker, key: LockKey, mode: LockMode): boolean {
    const lock = this.lockFor(key);
    return lock.tryGrant(new Claim(lock, locker, mode, 'session'));
  }

  *lockSession(locker: Locker, key: LockKey, mode: LockMode): Task {
    if (!this.tryLockSession(locker, key, mode))
      yield* this.wait(new Claim(this.lockFor(key), locker, mode, 'session'));
  }

  /** Says whether the session held such a lock. */
  unlockSession(locker: Locker, key: LockKey, mode: LockMode): boolean {
    const claim = this.locks.get(key)?.find(locker, mode, 'session');
    claim?.release();
    return claim !== undefined;
  }

  unlockAllOfSession(locker: Locker): void {
    for (const { granted } of this.locks.values()) {
      for (const claim of [...granted])
        if (claim.locker === locker && claim.scope === 'session') claim.release();
    }
  }

  /** Every lock that is held or waited for. */
  list(): Readonly<{ key: LockKey; locker: Locker; mode: LockMode; isGranted: boolean }>[] {
    return [...this.locks].flatMap(([key, { granted, queue }]) =>
      [...granted, ...queue].map(({ locker, mode, isGranted }) => ({ key, locker, mode, isGranted })),
    );
  }

  /** @internal */
  tryLock(claimant: Claimant, key: LockKey, mode: LockMode): boolean {
    const lock = this.lockFor(key);
    if (lock.find(claimant.locker, mode, 'transaction') !== undefined) return true;
    const claim = new Claim(lock, claimant.locker, mode, 'transaction');
    if (lock.tryGrant(claim)) claimant.hold(claim);
    return claim.isGranted;
  }

  /** @internal */
  *lock(claimant: Claimant, key: LockKey, mode: LockMode): Task {
    if (this.tryLock(claimant, key, mode)) return;
    const claim = new Claim(this.lockFor(key), claimant.locker, mode, 'transaction');
    yield* this.wait(claim);
    claimant.hold(claim);
  }

  private *wait(claim: Claim): Task {
    const { lock } = claim;
    const granted = new Promise<void>((resolve) => {
      claim.wake = resolve;
    });
    lock.queue.push(claim);
    const blockers = (): Locker[] =>
      claim.isGranted ? [] : lock.obstaclesTo(claim).map(({ locker }) => locker);
    let hasWaited = false;
    try {
      yield* claim.locker.block({ blockers, jumpQueue: () => lock.grantOutOfTurn(claim) }, granted);
      hasWaited = true;
    } finally {
      if (!hasWaited) claim.release();
    }
  }

  private lockFor(key: LockKey): Lock {
    return this.locks.get(key) ?? this.addLock(key);
  }

  private addLock(key: LockKey): Lock {
    const lock = new Lock(() => {
      if (this.locks.size > MAX_KEPT_LOCKS) this.locks.delete(key);
    });
    this.locks.set(key, lock);
    return lock;
  }
}
