/** The units of intervals, `extract` and `date_trunc`, with the spellings that PostgreSQL takes. */

const SPELLINGS = {
  microsecond: 'us usec usecs usecond useconds microsecon',
  millisecond: 'ms msec msecs msecond mseconds millisecon',
  second: 's sec secs second seconds',
  minute: 'm min mins minute minutes',
  hour: 'h hr hrs hour hours',
  day: 'd day days',
  week: 'w week weeks',
  month: 'mon mons month months',
  quarter: 'qtr quarter',
  year: 'y yr yrs year years',
  decade: 'dec decs decade decades',
  century: 'c cent century centuries',
  millennium: 'mil mils millennia millennium',
  timezone: 'timezone',
  timezone_hour: 'timezone_h',
  timezone_minute: 'timezone_m',
} as const;

/** Only this many letters of a unit count. */
const SIGNIFICANT_LETTERS = 10;

export type TimeUnit = keyof typeof SPELLINGS;

let units: ReadonlyMap<string, TimeUnit> | undefined;

export function findTimeUnit(lowerCaseWord: string): TimeUnit | undefined {
  units ??= new Map(
    (Object.keys(SPELLINGS) as TimeUnit[]).flatMap((unit) =>
      SPELLINGS[unit].split(' ').map((word) => [word, unit] as const),
    ),
  );
  return units.get(lowerCaseWord.slice(0, SIGNIFICANT_LETTERS));
}
