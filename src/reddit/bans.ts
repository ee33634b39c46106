import { unexpectedReply } from './errors';
import { readListing } from './listing';
import type { Api } from './session';

type Kind = 'ban' | 'mute';

/** A user's entry on the list of the banned or of the muted. */
export interface ListEntry {
  date: number;
  note: string;
  /** Whole days; null is for good, and undefined where Reddit does not say. */
  daysLeft?: number | null;
}

export interface Terms {
  /** In days. */
  length: number | 'permanent';
  /** Sent to the user. */
  message: string;
  /** For moderators. */
  note: string;
  /** The post or comment that it is for. */
  item: string | null;
}

const LISTS = { ban: 'banned', mute: 'muted' };
const MAX_BAN_NOTE_LENGTH = 300;

export async function findListed(api: Api, subreddit: string, kind: Kind, user: string): Promise<ListEntry | null> {
  type Item = { name?: string; date: number; note?: string; days_left?: number | null };
  const { items } = await readListing<Item>(api, `/r/${subreddit}/about/${LISTS[kind]}`, 1, null, { user });
  const item = items.find(({ name }) => name?.toLowerCase() === user.toLowerCase());
  return item ? { date: item.date, note: item.note ?? '', daysLeft: item.days_left } : null;
}

/** Each call that arrives can message the user. */
export async function addToList(api: Api, subreddit: string, kind: Kind, name: string, terms: Terms) {
  const note = [...terms.note.replace(/\s+/g, ' ').trim()].slice(0, MAX_BAN_NOTE_LENGTH).join('');
  const duration = terms.length === 'permanent' ? null : String(terms.length);
  const given = { duration, ban_message: terms.message, note, ban_context: terms.item };
  const optional = Object.fromEntries(Object.entries(given).filter((entry): entry is [string, string] => !!entry[1]));
  const form = { api_type: 'json', type: LISTS[kind], name, ...optional };
  await api.call(`/r/${subreddit}/api/friend`, { method: 'POST', form });
}

export async function removeFromList(api: Api, subreddit: string, kind: Kind, name: string) {
  const form = { api_type: 'json', type: LISTS[kind], name };
  await api.call(`/r/${subreddit}/api/unfriend`, { method: 'POST', form });
}

/** In lower case. */
export async function listModerators(api: Api, subreddit: string): Promise<string[]> {
  type Reply = { data?: { children?: { name?: string }[] } };
  const { data } = await api.call<Reply>(`/r/${subreddit}/about/moderators`);
  if (!data?.children) throw unexpectedReply();
  return data.children.flatMap(({ name }) => name?.toLowerCase() ?? []);
}
