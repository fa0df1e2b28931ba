import {
  createScramVerifier,
  isScramVerifier,
  mockScramVerifier,
  randomBytes,
  startScramClient,
  startScramServer,
} from '@minisql/crypto';
import { expect, test } from 'vitest';

/** What PostgreSQL 15 stored for the password 'Ⅸ pâté'. */
const fromPostgres =
  'SCRAM-SHA-256$4096:/+zrUabfwO0uopl0h0/bsw==$upfDDIBHStBwCZXG+H4MIP7buSyFoONY9KORQRLxIMU=:rvkQF+qXi6REtxOS8ZkrJ3czeL8ztcEcPo5ueualyUU=';
const verifier = createScramVerifier('secret');

function logIn(stored: string, password: string) {
  const client = startScramClient(password);
  const server = startScramServer(stored, client.clientFirst);
  const clientFinal = client.respond(server.serverFirst);
  return { client, server, clientFinal, serverFinal: server.finish(clientFinal) };
}

const failure = (code: string) => expect.objectContaining({ code });

test('the right password logs in, and a wrong one does not', () => {
  const { client, serverFinal } = logIn(verifier, 'secret');
  expect(() => client.verify(serverFinal ?? '')).not.toThrow();
  expect(logIn(verifier, 'Secret').serverFinal).toBeNull();
});

test("PostgreSQL's verifiers work, for every spelling that normalizes alike", () => {
  expect(logIn(fromPostgres, 'Ⅸ pâté').serverFinal).not.toBeNull();
  expect(logIn(fromPostgres, 'I\u00adX\u00a0pa\u0302té').serverFinal).not.toBeNull();
  expect(logIn(fromPostgres, 'IX pate').serverFinal).toBeNull();
});

test('a verifier is told from a password', () => {
  expect([verifier, fromPostgres].map(isScramVerifier)).toEqual([true, true]);
  expect(['secret', verifier.slice(0, -4)].map(isScramVerifier)).toEqual([false, false]);
});

test('an unknown user looks like a wrong password', () => {
  const secret = randomBytes(32);
  const challenge = (stored: string) => startScramServer(stored, 'n,,n=,r=abc', 'xyz').serverFirst;
  const ghost = challenge(mockScramVerifier('ghost', secret));
  expect(challenge(mockScramVerifier('ghost', secret))).toBe(ghost);
  expect(challenge(mockScramVerifier('other', secret))).not.toBe(ghost);
  expect(ghost).toHaveLength(challenge(verifier).length);
  expect(logIn(mockScramVerifier('ghost', secret), '').serverFinal).toBeNull();
});

test('a recorded login cannot be played again, to either end', () => {
  const recorded = logIn(verifier, 'secret');
  const server = startScramServer(verifier, recorded.client.clientFirst);
  expect(() => server.finish(recorded.clientFinal)).toThrow(failure('08P01'));
  expect(() => logIn(verifier, 'secret').client.verify(recorded.serverFinal ?? '')).toThrow(failure('28000'));
  expect(() => startScramClient('secret').verify(recorded.serverFinal ?? '')).toThrow(failure('28000'));
});

test.each(['', 'n,,r=abc', 'n,,n=,r=', 'n,a=admin,n=,r=abc', 'p=tls-server-end-point,,n=,r=abc'])(
  'the server refuses the first message %j',
  (message) => expect(() => startScramServer(verifier, message)).toThrow(failure('08P01')),
);

test.each(['', 'r=other,s=AAAA,i=1', 'r=abc,s=AAAA,i=1', 'r=abcd,s=*,i=1', 'r=abcd,s=AAAA,i=999999999'])(
  'the client refuses the challenge %j',
  (message) => expect(() => startScramClient('secret', 'abc').respond(message)).toThrow(failure('08P01')),
);
