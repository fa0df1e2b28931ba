// The PostgreSQL server from which tests get their expected outcomes.
import pg from 'pg';

if (!process.env.POSTGRES_URL) {
  console.error(
    'POSTGRES_URL must name a scratch PostgreSQL 15 server with the C locale and the UTC time zone',
  );
  process.exit(2);
}

/** A client that gives every value as text. */
export async function connectTo(url) {
  const client = new pg.Client({ connectionString: String(url), types: { getTypeParser: () => String } });
  await client.connect();
  return client;
}

export async function withClient(url, work) {
  const client = await connectTo(url);
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

/** Gives `work` the URL of an empty database, which is dropped afterwards. */
export function withScratchDatabase(work) {
  const name = `transcript_${process.pid}`;
  return withClient(process.env.POSTGRES_URL, async (admin) => {
    await admin.query(`CREATE DATABASE ${name}`);
    try {
      return await work(Object.assign(new URL(process.env.POSTGRES_URL), { pathname: name }));
    } finally {
      await admin.query(`DROP DATABASE ${name} WITH (FORCE)`);
    }
  });
}
