/** Holds what arrives from a socket for one reader who takes it in order. */
export class Mailbox<Item> {
  readonly #items: Item[] = [];
  #failure: Error | null = null;
  #wake: (() => void) | null = null;

  put(item: Item): void {
    this.#items.push(item);
    this.#wake?.();
  }

  /** The reader gets the first such error, after the items that came before it. */
  fail(error: Error): void {
    this.#failure ??= error;
    this.#wake?.();
  }

  async take(): Promise<Item> {
    while (this.#items.length === 0) {
      if (this.#failure !== null) throw this.#failure;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    return this.#items.shift() as Item;
  }

  takeAll(): Item[] {
    return this.#items.splice(0);
  }
}
