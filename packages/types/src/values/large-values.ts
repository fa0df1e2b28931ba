/** One call can build a value that overfills the heap, with no pause in which the engine could see it coming. */

const LARGE_BYTES = 1024 * 1024;

let checkRoom: (bytes: number) => void = () => {};
let lastBytes = 0;
let lastCheckedBytes = 0;

/** `guard` is told of each large value before it is built, and throws if there is no memory for it. */
export function guardLargeValues(guard: (bytes: number) => void): void {
  checkRoom = guard;
}

/** Says about how large a value will be. One that is built piece by piece may come here for each piece. */
export function announceSize(bytes: number): void {
  if (bytes < LARGE_BYTES) return;
  const isGrowing = bytes > lastBytes && bytes < lastCheckedBytes + LARGE_BYTES;
  lastBytes = bytes;
  if (isGrowing) return;
  lastCheckedBytes = bytes;
  checkRoom(bytes);
}
