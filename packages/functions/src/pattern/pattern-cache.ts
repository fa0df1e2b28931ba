const MOST_KEPT_CHARACTERS = 1 << 20;

/** Remembers the patterns that were compiled last, as a query uses the same few for every row. */
export function cached<Compiled>(
  compile: (pattern: string) => Compiled,
  capacity = 32,
): (pattern: string) => Compiled {
  const cache = new Map<string, Compiled>();
  let characters = 0;
  return (pattern) => {
    let compiled = cache.get(pattern);
    if (compiled === undefined) {
      compiled = compile(pattern);
      if (cache.size === capacity || characters > MOST_KEPT_CHARACTERS) {
        cache.clear();
        characters = 0;
      }
      characters += pattern.length;
      cache.set(pattern, compiled);
    }
    return compiled;
  };
}
