import { hmac as keyedHash } from '@noble/hashes/hmac';
import { md5, sha1 } from '@noble/hashes/legacy';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2';

const hashes = { md5, sha1, sha224, sha256, sha384, sha512 };

export type HashAlgorithm = keyof typeof hashes;

export function isHashAlgorithm(name: string): name is HashAlgorithm {
  return Object.hasOwn(hashes, name);
}

/** A string is hashed as its UTF-8 bytes. */
export function digest(algorithm: HashAlgorithm, data: Uint8Array | string): Uint8Array {
  return hashes[algorithm](data);
}

export function hmac(
  algorithm: HashAlgorithm,
  key: Uint8Array | string,
  data: Uint8Array | string,
): Uint8Array {
  return keyedHash(hashes[algorithm], key, data);
}

/** Takes a time that depends on the lengths alone, so that it tells nothing of a secret. */
export function secretsEqual(left: Uint8Array, right: Uint8Array): boolean {
  let difference = left.length ^ right.length;
  for (let index = 0; index < left.length; index++) difference |= left[index] ^ right[index];
  return difference === 0;
}
