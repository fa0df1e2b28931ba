import { invalidOption } from '../options.js';

const ANY = '*';
const LOOPBACK_HOSTS = ['localhost', '127.0.0.1', '[::1]'];

function canonicalOrigin(text: string): string {
  if (text === ANY) return ANY;
  const url = URL.canParse(text) ? new URL(text) : null;
  if (url?.host) return `${url.protocol}//${url.host}`;
  throw invalidOption(
    `"${text}" is not an origin`,
    'Write it as https://example.com or http://localhost:5173.',
  );
}

/** A browser lets any page open a socket to any address, and says in `Origin` whose page it is. */
export class Origins {
  readonly #allowed: ReadonlySet<string>;

  constructor(allowed: readonly string[] = []) {
    this.#allowed = new Set(allowed.map(canonicalOrigin));
  }

  /**
   * Some libraries give the server's own address as their origin, where no page can be from. The `Host`
   * header is not trusted to name it, since a page's owner can point their own name at this machine.
   */
  allows(origin: string | undefined, port: number | undefined): boolean {
    if (origin === undefined || this.#allowed.has(ANY) || this.#allowed.has(origin)) return true;
    return LOOPBACK_HOSTS.some((host) => origin.replace(/^https?:\/\//, '') === `${host}:${port}`);
  }
}
