import { digest, type HashAlgorithm, randomBytes } from '@minisql/crypto';
import { encodeUtf8, type Integer, joinBytes, TEXT, UUID, uuidToBytes } from '@minisql/types';
import { defineScalar, type SqlFunction } from '../definition.js';
import { randomUuidFunction, stampedUuid } from '../uuid.js';

const CONSTANTS = {
  uuid_nil: '00000000-0000-0000-0000-000000000000',
  uuid_ns_dns: '6ba7b810-9dad-11d1-80b4-00c04fd430c8',
  uuid_ns_url: '6ba7b811-9dad-11d1-80b4-00c04fd430c8',
  uuid_ns_oid: '6ba7b812-9dad-11d1-80b4-00c04fd430c8',
  uuid_ns_x500: '6ba7b814-9dad-11d1-80b4-00c04fd430c8',
};

/** From 1582-10-15, where a version 1 UUID starts to count, to 2000-01-01. */
const GREGORIAN_MICROS = 13_165_977_600_000_000n;

/** The node is random and marked as multicast, so it names no network card. */
function timeUuid(timestamp: Integer): string {
  const ticks = (BigInt(timestamp) + GREGORIAN_MICROS) * 10n;
  const bytes = randomBytes(16);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, Number(BigInt.asUintN(32, ticks)));
  view.setUint16(4, Number(ticks >> 32n));
  view.setUint16(6, Number(ticks >> 48n));
  bytes[10] |= 0x03;
  return stampedUuid(bytes, 1);
}

function nameUuidFunction(version: number, algorithm: HashAlgorithm): SqlFunction {
  return defineScalar({
    name: `uuid_generate_v${version}`,
    parameters: [UUID, TEXT],
    parameterNames: ['namespace', 'name'],
    returns: UUID,
    run: (namespace, name) =>
      stampedUuid(digest(algorithm, joinBytes([uuidToBytes(namespace), encodeUtf8(name)])), version),
  });
}

export const uuidOsspFunctions: readonly SqlFunction[] = [
  ...Object.entries(CONSTANTS).map(([name, uuid]) =>
    defineScalar({ name, parameters: [], returns: UUID, run: () => uuid }),
  ),
  ...['uuid_generate_v1', 'uuid_generate_v1mc'].map((name) =>
    defineScalar({
      name,
      parameters: [],
      returns: UUID,
      volatility: 'volatile',
      runWith: (call) => timeUuid(call.context.clockTime()),
    }),
  ),
  nameUuidFunction(3, 'md5'),
  randomUuidFunction('uuid_generate_v4'),
  nameUuidFunction(5, 'sha1'),
];
