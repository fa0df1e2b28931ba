export type Paint = (text: string) => string;

/** The first and last SGR code of each role. Only the terminal's own palette is used, so any background suits. */
const STYLES = {
  strong: [1, 22],
  faint: [2, 22],
  selected: [7, 27],
  error: [31, 39],
  string: [32, 39],
  warning: [33, 39],
  number: [33, 39],
  keyword: [35, 39],
  accent: [36, 39],
} as const;

export type Role = keyof typeof STYLES;
export type Theme = Readonly<Record<Role, Paint>>;

export function createTheme(coloured: boolean): Theme {
  const paints = Object.entries(STYLES).map(([role, [open, close]]): [string, Paint] => [
    role,
    (text) => (coloured && text !== '' ? `\x1b[${open}m${text}\x1b[${close}m` : text),
  ]);
  return Object.fromEntries(paints) as Theme;
}

/** Colours for a terminal that wants them, and none for a pipe or a file. */
export function themeFor(stream: NodeJS.WriteStream): Theme {
  return createTheme(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb');
}
