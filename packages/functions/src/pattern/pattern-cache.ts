const CAPACITY = 32;

/** Remembers the patterns that were compiled last, as a query uses the same few for every row. */
export function cached<Compiled>(compile: (pattern: string) => Compiled): (pattern: string) => Compiled {
  const cache = new Map<string, Compiled>();
  return (pattern) => {
    let compiled = cache.get(pattern);
    if (compiled === undefined) {
      compiled = compile(pattern);
      if (cache.size === CAPACITY) cache.clear();
      cache.set(pattern, compiled);
    }
    return compiled;
  };
}
