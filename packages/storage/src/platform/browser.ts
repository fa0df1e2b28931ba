import { notSupported } from '@minisql/errors';
import type { Disk } from '../durability/disk.js';

const refuse = (): Promise<never> => Promise.reject(notSupported('a database file in a browser'));

export const disk: Disk = {
  lock: refuse,
  open: refuse,
  create: refuse,
  rename: refuse,
  remove: refuse,
  syncFolderOf: refuse,
  nextTurn: refuse,
};
