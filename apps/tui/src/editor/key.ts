export type Key = Readonly<{
  /** Such as `left`, `ctrl-a` or `meta-b`. Typed characters are `text`, and a bracketed paste is `paste`. */
  name: string;
  /** What a `text` or `paste` key inserts. */
  text: string;
}>;
