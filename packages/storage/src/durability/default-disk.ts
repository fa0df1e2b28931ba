import type { Disk } from './disk.js';

/** Loaded late, so that a database in memory needs none of the platform's modules. */
export async function diskOf({ disk }: { readonly disk?: Disk }): Promise<Disk> {
  return disk ?? (await import('#platform')).disk;
}
