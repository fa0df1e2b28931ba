/** A tree without the places and comments of its source. */
export function shape(tree: unknown): unknown {
  return JSON.parse(
    JSON.stringify(tree, (key, value) => (key === 'span' || key === 'comments' ? undefined : value)),
  );
}
