// How long a ban lasts.
export const MAX_BAN_DAYS = 999;
export const MAX_MESSAGE_LENGTH = 5000;
export const MAX_BAN_NOTE_LENGTH = 300;

/** In days. Permanent has a name of its own, so that no empty or mistyped field can come to mean it. */
export type BanLength = number | 'permanent';

export const isBanDays = (days: unknown): days is number =>
  typeof days === 'number' && Number.isInteger(days) && days >= 1 && days <= MAX_BAN_DAYS;

/** The days in a form's field; null unless Reddit would take them. */
export function readLength(typed: string): number | null {
  const days = Number(typed);
  return isBanDays(days) ? days : null;
}

export function lengthInWords(length: BanLength) {
  if (length === 'permanent') return 'permanently';
  return length === 1 ? 'for 1 day' : `for ${length} days`;
}

/** What a ban's form starts with: the note type's own length, or else the team's. Null where neither has one. */
export function startingLength(
  rules: { defaultBanLength: BanLength | null },
  type: { banDuration?: number } | null,
): BanLength | null {
  if (type?.banDuration === 0) return 'permanent';
  return isBanDays(type?.banDuration) ? type.banDuration : rules.defaultBanLength;
}

/** The step after `last` on the team's ladder, which ends in a permanent ban. */
export function nextLength(presets: number[], last: BanLength): BanLength {
  if (last === 'permanent') return last;
  const longer = presets.filter((days) => days > last);
  return longer.length ? Math.min(...longer) : 'permanent';
}
