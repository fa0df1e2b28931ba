/**
 * Every usual delimiter is quoted, since a spreadsheet splits at the one of its locale. So are the
 * empty string, which would be NULL, space that a reader might trim, and COPY's end marker.
 */
const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$|^$|^\\\.$/;

export function csvCell(value: string | null): string {
  if (value === null) return '';
  return NEEDS_QUOTES.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
}
