// A ban that Reddit confirmed leaves its length at the end of the note's text, where other tools show it too.
const LENGTH = /\s*\(banned (for \d+ days?|permanently)\)$/;

export const withoutBanLength = (text: string) => text.replace(LENGTH, '');

/** Null days are for good. */
export function withBanLength(text: string, days: number | null) {
  const length = days === null ? 'permanently' : `for ${days} ${days === 1 ? 'day' : 'days'}`;
  return `${withoutBanLength(text)} (banned ${length})`.trimStart();
}
