const keys: Record<string, true> = Object.create(null);

/** V8 keeps one copy of each property name, and tells two such strings apart without reading them. */
export function internText(text: string): string {
  keys[text] = true;
  const [interned] = Object.keys(keys);
  delete keys[text];
  return interned;
}
