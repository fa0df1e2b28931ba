import { Duplex } from 'node:stream';

type Done = (error?: Error | null) => void;

/** One end of a connection inside this process. It has those methods of a TCP socket that drivers call. */
export class MemorySocket extends Duplex {
  readonly remoteAddress = 'in-process';
  bytesRead = 0;
  #other: MemorySocket = this;
  /** Ends the other end's write, which waits until this end has room. */
  #heldWrite: Done | null = null;

  static pair(): [MemorySocket, MemorySocket] {
    const [first, second] = [new MemorySocket(), new MemorySocket()];
    first.#other = second;
    second.#other = first;
    return [first, second];
  }

  private constructor() {
    super({ allowHalfOpen: false });
  }

  /** It is connected from the start, whatever address a driver names. */
  connect(): this {
    process.nextTick(() => this.emit('connect'));
    return this;
  }

  setNoDelay(): this {
    return this;
  }

  setKeepAlive(): this {
    return this;
  }

  ref(): this {
    return this;
  }

  unref(): this {
    return this;
  }

  /** Delivers later, so that neither end's code ever runs inside the other's. */
  override _writev(writes: { chunk: Buffer }[], done: Done): void {
    const bytes = Buffer.concat(writes.map(({ chunk }) => chunk));
    process.nextTick(() => this.#other.#receive(bytes, done));
  }

  override _read(): void {
    this.#releaseWrite();
  }

  override _final(done: Done): void {
    this.#other.push(null);
    done();
  }

  override _destroy(error: Error | null, done: Done): void {
    this.#releaseWrite();
    // It comes behind the write that may be on its way.
    if (!this.writableFinished) process.nextTick(() => this.#other.push(null));
    done(error);
  }

  #receive(bytes: Buffer, done: Done): void {
    this.bytesRead += bytes.length;
    this.#heldWrite = done;
    // A driver that has said goodbye would take the news that the database is closing for a failure.
    if (!this.writable || this.push(bytes)) this.#releaseWrite();
  }

  #releaseWrite(): void {
    const done = this.#heldWrite;
    this.#heldWrite = null;
    done?.();
  }
}
