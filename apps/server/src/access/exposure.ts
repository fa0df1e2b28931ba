import { lookup } from 'node:dns/promises';
import { BlockList, isIPv6 } from 'node:net';
import { invalidOption, type ServeOptions } from '../options.js';

const DEFAULT_HOST = '127.0.0.1';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

/** Where the server listens, and whether other machines can reach that. */
export type Exposure = Readonly<{ address: string; isPublic: boolean }>;

/** Refuses to expose a server unsafely. A name is resolved once, so what is checked is what is listened on. */
export async function checkedExposure(options: ServeOptions, hasPassword: boolean): Promise<Exposure> {
  const { host = DEFAULT_HOST, tls, allowInsecure } = options;
  const { address } = await lookup(host).catch(() => {
    throw invalidOption(`could not find the address of the host "${host}"`);
  });
  const isPublic = !LOOPBACK.check(address, isIPv6(address) ? 'ipv6' : 'ipv4');
  if (isPublic && !hasPassword) {
    throw invalidOption(
      `listening on ${host} needs a password`,
      'Set MINISQL_PASSWORD, or listen on 127.0.0.1.',
    );
  }
  if (isPublic && tls === undefined && !allowInsecure) {
    const hint = 'Give --tls-cert and --tls-key, or --allow-insecure on a network that you trust.';
    throw invalidOption(`listening on ${host} needs TLS`, hint);
  }
  return { address, isPublic };
}
