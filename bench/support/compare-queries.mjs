import { medianTime, printComparison } from './measure.mjs';

/** Engines differ in how they hand over a number and in the order in which they add floats. */
function sameValue(left, right) {
  const [a, b] = [left, right].map((value) => String(value).trim());
  return a === b || Math.abs(Number(a) - Number(b)) <= 1e-6 * Math.max(1, Math.abs(Number(a)));
}

function sameRows(lefts, rights) {
  const byFirstValues = (a, b) =>
    a.map((value, index) => String(value).localeCompare(String(b[index]))).find(Boolean) ?? 0;
  const [ours, theirs] = [lefts, rights].map((rows) => rows.toSorted(byFirstValues));
  return (
    ours.length === theirs.length &&
    ours.every((row, at) => row.every((value, index) => sameValue(value, theirs[at][index])))
  );
}

/** Times each query on each engine, MiniSQL first, and fails if their answers differ. */
export async function compareQueries(title, engines, queries, repetitions) {
  const times = {};
  for (const [name, sql] of Object.entries(queries)) {
    times[name] = [];
    let expected;
    for (const engine of engines) {
      const run = await engine.prepare(sql);
      const rows = await run();
      expected ??= rows;
      if (!sameRows(expected, rows))
        throw new Error(`${engines[0].name} and ${engine.name} disagree on ${name}`);
      times[name].push(await medianTime(run, repetitions));
    }
  }
  printComparison(
    title,
    engines.map(({ name }) => name),
    times,
  );
  for (const engine of engines) await engine.close();
}
