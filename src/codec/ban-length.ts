// A ban or its lifting, once Reddit has confirmed it, is written at the end of the note, where other tools show it too.
import { type BanLength, lengthInWords } from './bans.js';

const ENDING = /\((?:banned (?:for (\d+) days?|(permanently))|ban lifted)\)$/;
const LIFTED = '(ban lifted)';

/** The words that the moderator typed, without either ending. */
export const withoutBanLength = (text: string) => (ENDING.test(text) ? text.replace(ENDING, '').trimEnd() : text);

export const withBanLength = (text: string, length: BanLength) =>
  `${withoutBanLength(text)} (banned ${lengthInWords(length)})`.trimStart();

export const withBanLifted = (text: string) => `${withoutBanLength(text)} ${LIFTED}`.trimStart();

export const isBanLifted = ({ text }: { text: string }) => text.endsWith(LIFTED);

export function banLengthIn(text: string): BanLength | null {
  const [, days, permanently] = ENDING.exec(text) ?? [];
  if (permanently) return 'permanent';
  return days ? Number(days) : null;
}
