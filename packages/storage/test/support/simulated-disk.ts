/**
 * A disk in memory that keeps no more than the `Disk` interface promises. Each operation that changes
 * something is a step, and a fault can be set for any step.
 */
import { SqlError, SqlState } from '@minisql/errors';
import type { Disk, DiskFile, FileLock } from '@minisql/storage';
import { Random } from './random.js';

export interface Faults {
  seed?: number;
  /** This step may or may not happen, and from it on everything fails. */
  crashStep?: number;
  /** From this step on, for `fullSteps` steps, a write that needs more room stops partway. */
  fullStep?: number;
  fullSteps?: number;
  /** The first sync from this step on fails, and some of what it should have kept is lost for good. */
  failedSyncStep?: number;
  /** Syncs of this kind do nothing, as if the code had left them out. */
  ignoredSyncs?: 'file' | 'folder';
}

type Change = { offset: number; bytes: Uint8Array } | { size: number };
type Names = Map<string, Inode>;

const SECTOR_SIZE = 64;

function applied(content: Uint8Array, change: Change): Uint8Array {
  const size = 'size' in change ? change.size : Math.max(content.length, change.offset + change.bytes.length);
  const result = new Uint8Array(size);
  result.set(content.subarray(0, size));
  if ('bytes' in change) result.set(change.bytes, change.offset);
  return result;
}

class Inode {
  synced: Uint8Array;
  unsynced: Change[] = [];

  constructor(public content: Uint8Array = new Uint8Array(0)) {
    this.synced = content;
  }

  change(change: Change): void {
    this.content = applied(this.content, change);
    this.unsynced.push(change);
  }

  /** Keeps each unsynced change whole, not at all, or in some of its sectors. */
  settle(random: Random | null): void {
    for (const change of this.unsynced.splice(0)) {
      const fate = random === null ? 'kept' : random.pick(['kept', 'lost', 'torn']);
      if (fate === 'kept') this.synced = applied(this.synced, change);
      if (fate !== 'torn' || random === null || 'size' in change) continue;
      const bytes = change.bytes.slice(0, random.below(change.bytes.length + 1));
      for (let start = 0; start < bytes.length; start += SECTOR_SIZE) {
        if (random.oneIn(3)) bytes.fill(random.pick([0, 0xa5]), start, start + SECTOR_SIZE);
      }
      this.synced = applied(this.synced, { offset: change.offset, bytes });
    }
  }
}

export class SimulatedDisk implements Disk {
  steps = 0;
  fileSyncs = 0;
  hasCrashed = false;
  private readonly random: Random;
  private names: Names = new Map();
  private syncedNames: Names = new Map();
  private unsyncedNaming: ((names: Names) => void)[] = [];
  private readonly locked = new Set<string>();

  constructor(readonly faults: Faults = {}) {
    this.random = new Random(faults.seed ?? 1);
  }

  /** The disk as it is found after a power cut. This one must not be used again. */
  reboot(faults: Faults = {}): SimulatedDisk {
    const next = this.successor(faults);
    const names = new Map(this.syncedNames);
    for (const change of this.unsyncedNaming) if (this.random.oneIn(2)) change(names);
    for (const [path, inode] of names) {
      inode.settle(this.random);
      next.setFile(path, inode.synced);
    }
    return next;
  }

  /** The disk as it is found after the process is killed: nothing is lost, and nothing more is synced. */
  restart(faults: Faults = {}): SimulatedDisk {
    const { names, syncedNames, unsyncedNaming } = this;
    return Object.assign(this.successor(faults), { names, syncedNames, unsyncedNaming });
  }

  files(): Map<string, Uint8Array> {
    return new Map([...this.names].map(([path, { content }]) => [path, content.slice()]));
  }

  setFile(path: string, content: Uint8Array): void {
    const inode = new Inode(content);
    this.names.set(path, inode);
    this.syncedNames.set(path, inode);
  }

  async lock(path: string): Promise<FileLock> {
    if (this.locked.has(path)) throw new SqlError(SqlState.objectInUse, `"${path}" is in use`);
    this.locked.add(path);
    return { path, release: async () => void this.locked.delete(path) };
  }

  async open(path: string): Promise<DiskFile | null> {
    const inode = this.names.get(path);
    return inode === undefined ? null : this.fileOf(inode);
  }

  async create(path: string): Promise<DiskFile> {
    const inode = new Inode();
    await this.changeNames((names) => names.set(path, inode));
    return this.fileOf(inode);
  }

  async rename(from: string, to: string): Promise<void> {
    const inode = this.names.get(from);
    if (inode === undefined) throw new SqlError(SqlState.undefinedFile, `no file "${from}"`);
    await this.changeNames((names) => names.set(to, inode).delete(from));
  }

  async remove(path: string): Promise<void> {
    if (this.names.has(path)) await this.changeNames((names) => names.delete(path));
  }

  syncFolderOf(): Promise<void> {
    return this.step(() => {
      if (this.takeSyncFailure()) throw new SqlError(SqlState.ioError, 'could not sync the folder');
      if (this.faults.ignoredSyncs === 'folder') return;
      this.syncedNames = new Map(this.names);
      this.unsyncedNaming = [];
    });
  }

  /** Lets a varying amount of other work go first. */
  async nextTurn(): Promise<void> {
    for (let turns = this.random.below(20); turns > 0; turns--) await null;
  }

  private successor(faults: Faults): SimulatedDisk {
    this.hasCrashed = true;
    return new SimulatedDisk({ seed: this.random.below(2 ** 31), ...faults });
  }

  private fileOf(inode: Inode): DiskFile {
    return {
      size: async () => inode.content.length,
      read: async (into, offset) => into.set(inode.content.subarray(offset, offset + into.length)),
      write: (bytes, offset) => this.step(() => this.write(inode, bytes, offset)),
      truncate: (size) => this.step(() => inode.change({ size })),
      sync: () => this.step(() => this.sync(inode)),
      close: async () => {},
    };
  }

  private write(inode: Inode, bytes: Uint8Array, offset: number): void {
    const { fullStep = Infinity, fullSteps = Infinity } = this.faults;
    const isFull = this.steps > fullStep && this.steps <= fullStep + fullSteps;
    const fails = isFull && offset + bytes.length > inode.content.length;
    inode.change({ offset, bytes: bytes.slice(0, fails ? this.random.below(bytes.length) : undefined) });
    if (fails) throw new SqlError(SqlState.diskFull, 'could not write: no space left on device');
  }

  private sync(inode: Inode): void {
    this.fileSyncs++;
    if (this.takeSyncFailure()) {
      inode.settle(this.random);
      throw new SqlError(SqlState.ioError, 'could not sync: i/o error');
    }
    if (this.faults.ignoredSyncs !== 'file') inode.settle(null);
  }

  private takeSyncFailure(): boolean {
    if (this.steps <= (this.faults.failedSyncStep ?? Infinity)) return false;
    this.faults.failedSyncStep = undefined;
    return true;
  }

  private changeNames(change: (names: Names) => void): Promise<void> {
    return this.step(() => {
      change(this.names);
      this.unsyncedNaming.push(change);
    });
  }

  private async step(operation: () => void): Promise<void> {
    await this.nextTurn();
    if (this.hasCrashed) throw new SqlError(SqlState.ioError, 'the machine has crashed');
    this.hasCrashed = this.steps++ === this.faults.crashStep;
    if (!this.hasCrashed || this.random.oneIn(2)) operation();
    if (this.hasCrashed) throw new SqlError(SqlState.ioError, 'the machine has crashed');
  }
}
