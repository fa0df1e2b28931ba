/** A routine's SET clauses hold while it runs. If it fails, the rollback puts the earlier settings back. */
import type { Routine } from '@minisql/catalog';
import type { Task } from '@minisql/types';
import type { Session } from '../session/session.js';
import type { Settings } from '../settings/settings.js';

/** Plans are checked quickly only against the very settings that they last met, so these are made once. */
const lastApplied = new WeakMap<Routine, Readonly<{ outer: Settings; inner: Settings }>>();

export function settingsWithin(routine: Routine, outer: Settings): Settings {
  const known = lastApplied.get(routine);
  if (known?.outer === outer) return known.inner;
  const inner = routine.settings.reduce(
    (settings, { name, value }) => settings.with(name, value, true),
    outer,
  );
  lastApplied.set(routine, { outer, inner });
  return inner;
}

/** What the body itself changed stays, except for a SET LOCAL of a setting that a clause names. */
function settingsAfter(routine: Routine, outer: Settings, changed: Settings): Settings {
  return routine.settings.reduce((settings, { name }) => {
    const key = name.toLowerCase();
    const isSetForGood = settings.lasting.get(key) !== outer.lasting.get(key);
    return isSetForGood ? settings : settings.with(key, outer.get(key) ?? '', true);
  }, changed);
}

export function* withSetClauses<Result>(
  session: Session,
  routine: Routine,
  start: () => Task<Result>,
): Task<Result> {
  const outer = session.settings;
  const inner = settingsWithin(routine, outer);
  session.settings = inner;
  const result = yield* start();
  session.settings = session.settings === inner ? outer : settingsAfter(routine, outer, session.settings);
  return result;
}
