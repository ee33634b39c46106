import type { NoteType } from './types.js';

export const MAX_NATIVE_LENGTH = 250;
/** So many notes take hours to copy, and the list is stored again after each. */
export const MAX_COPIES_AT_ONCE = 500;
/** A line break reaches Reddit as two characters. */
export const nativeLength = (text: string) => [...text.replace(/\r?\n/g, '\r\n')].length;

/** The labels of Reddit's own mod notes, each with the default type that means the same. */
export const NATIVE_LABELS: (NoteType & { type?: string })[] = [
  { key: 'HELPFUL_USER', text: 'Helpful User', color: 'green', type: 'gooduser' },
  { key: 'SOLID_CONTRIBUTOR', text: 'Solid Contributor', color: 'green' },
  { key: 'SPAM_WATCH', text: 'Spam Watch', color: 'fuchsia', type: 'spamwatch' },
  { key: 'SPAM_WARNING', text: 'Spam Warning', color: 'purple', type: 'spamwarn' },
  { key: 'ABUSE_WARNING', text: 'Abuse Warning', color: 'orange', type: 'abusewarn' },
  { key: 'BAN', text: 'Ban', color: 'red', type: 'ban' },
  { key: 'PERMA_BAN', text: 'Permanent Ban', color: 'darkred', type: 'permban' },
  { key: 'BOT_BAN', text: 'Bot Ban', color: 'black', type: 'botban' },
];

export const labelFor = (type: string | null) => NATIVE_LABELS.find((label) => label.type === type)?.key ?? null;
