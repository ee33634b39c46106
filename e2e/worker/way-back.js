// A team with something on every page, what can happen to a page, and a moderator who restores it.
import { contentsOf } from '../../src/options/backup/contents';
import { fromBrowser, fromHistory } from '../../src/options/manager/history/last-good';
import { planRestore } from '../../src/options/manager/history/plan-restore';
import { madeUpNotes, pageOf } from '../reddit/notes.js';
import { SUBREDDIT } from '../reddit/seed.js';
import { ARCHIVE, ask, withNotes } from './moderator.js';
import { settle } from './scene.js';

export const TYPES = [
  { key: 'ban', text: 'Shown the door', color: 'teal' },
  { key: 'shill', text: 'Shill', color: 'brown' },
];

/** 120 notes, of which 25 are on an archive page, 5 on a second, and with NXG 6 more are archived in two shards. */
export function team(layout) {
  const notes = madeUpNotes(120).map((note, i) => (i % 10 ? note : { ...note, type: 'shill' }));
  const made = withNotes(...notes.slice(30));
  const { put, nxg } = made;
  put(ARCHIVE, pageOf(notes.slice(0, 25)));
  put('usernotes/archive/2', pageOf(notes.slice(25, 30)));
  put('toolbox', JSON.stringify({ ver: 1, usernoteColors: TYPES, banMacros: { banMessage: 'Goodbye', banNote: '' } }));
  if (layout === 'classic') return made;
  nxg.migrate({ shards: 2 });
  for (const note of notes.slice(30, 36)) nxg.archive(note);
  if (layout === 'mirror off') nxg.switchMirror(false);
  return made;
}

/** What a restore must bring back of each note. */
export const factsOf = (notes) =>
  notes
    .map(({ user, text, time, type, archived = false }) => [user.toLowerCase(), time, text, type, archived].join())
    .sort();

export const SOURCES = {
  History: (client, now, page) => fromHistory(now, (name) => ask(client, 'searchHistory', { page: name }), page),
  'this browser’s copy': (_, now) => fromBrowser(now),
};

export async function backUp(client) {
  return { kind: 'file', ...(await contentsOf(await ask(client, 'wikiNow'))) };
}

/** `source` is one, or a function of the wiki as it is now. */
export async function preview(client, source, choices = { ifChanged: 'keep' }) {
  const now = await ask(client, 'wikiNow', { isUrgent: true });
  const read = (page) => ask(client, 'pageNow', { page });
  return planRestore(now, source.kind ? source : await source(now), choices, read);
}

export async function confirm(client, { changes }) {
  const sent = { id: crypto.randomUUID(), account: client.name, subreddit: SUBREDDIT };
  if (changes.length) await ask(client, 'bulkChange', { ...sent, changes });
  await settle(client);
}

export const restore = async (client, source, choices) => confirm(client, await preview(client, source, choices));
