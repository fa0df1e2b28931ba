import { createHash, createHmac } from 'node:crypto';
import { bcrypt, bcryptSalt, digest, fromBase64, hmac, randomBytes, toBase64 } from '@minisql/crypto';
import { expect, test } from 'vitest';

test.each(['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'] as const)('%s agrees with Node', (name) => {
  expect(toBase64(digest(name, 'naïve'))).toBe(createHash(name).update('naïve').digest('base64'));
  expect(toBase64(hmac(name, 'key', 'data'))).toBe(createHmac(name, 'key').update('data').digest('base64'));
});

test.each([0, 1, 2, 3, 20_000])('%i bytes pass through base64', (length) => {
  const bytes = Uint8Array.from({ length }, (_, index) => index * 37);
  expect(toBase64(bytes)).toBe(Buffer.from(bytes).toString('base64'));
  expect(fromBase64(toBase64(bytes))).toEqual(bytes);
});

test.each(['A', 'AA=A', 'A===', 'AA A'])('%j is not base64', (text) => expect(fromBase64(text)).toBeNull());

test('random bytes do not repeat when the pool is refilled', () => {
  expect(new Set(Array.from({ length: 1000 }, () => toBase64(randomBytes(16)))).size).toBe(1000);
});

test('a bcrypt hash checks its password, and an absurd cost is refused', () => {
  const hash = bcrypt('secret', bcryptSalt(4));
  expect(bcrypt('secret', hash)).toBe(hash);
  expect(bcrypt('other', hash)).not.toBe(hash);
  expect(() => bcrypt('secret', bcryptSalt(31))).toThrow(expect.objectContaining({ code: '54000' }));
});
