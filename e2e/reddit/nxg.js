// Toolbox-NXG's layout, written and read without the codec.
import { notesIn, pack, unpack } from './notes.js';

export const MANIFEST = 'toolbox-nxg/usernotes';
export const FIRST_SHARD = `${MANIFEST}/s1-00000000`;
const TYPES = [{ key: 'ban', text: 'NXG ban', color: 'red', colorDark: '#00ffff', banDuration: 7 }];

export function shardOf(notes) {
  const users = Object.create(null);
  for (const { user, text, time = 1_700_000_000, moderator = 'mod_teammate', type, archived } of notes) {
    users[user.toLowerCase()] ??= { nextIndex: 0, notes: [] };
    const record = users[user.toLowerCase()];
    record.notes.push({
      index: record.nextIndex++,
      note: text,
      time,
      mod: moderator,
      ...(type && { type }),
      ...(archived && { archived: { by: moderator, at: time } }),
    });
  }
  return JSON.stringify({ format: 'nxg-usernotes', ver: 1, blob: pack(users) });
}

export function migrate(world, subreddit, notes, { isMirrored = false } = {}) {
  const shards = [{ start: 0, page: 's1-00000000' }];
  world.put(subreddit, 'toolbox-nxg', JSON.stringify({ ver: 2, 'Toolbox.Utils.compatibilityWrites': isMirrored }));
  world.put(subreddit, MANIFEST, JSON.stringify({ format: 'tbun-manifest', ver: 7, gen: 1, types: TYPES, shards }));
  world.put(subreddit, FIRST_SHARD, shardOf(notes));
}

const notesInShard = (text) =>
  Object.entries(unpack(text)).flatMap(([user, { notes }]) =>
    notes.map(({ note, time, mod, type, archived }) => ({
      user,
      text: note,
      time,
      moderator: mod,
      type: type ?? null,
      ...(archived && { archived: true }),
    })),
  );

/** Every note on the pages that count in this subreddit's layout, each with its page. A doubled one is listed twice. */
export function notesOnWiki(world, subreddit) {
  const on = (page, read) => read(world.text(subreddit, page)).map((note) => ({ ...note, page }));
  if (world.text(subreddit, 'toolbox-nxg')?.includes('false')) {
    return JSON.parse(world.text(subreddit, MANIFEST)).shards.flatMap(({ page }) =>
      on(`${MANIFEST}/${page}`, notesInShard),
    );
  }
  const names = [...world.subreddit(subreddit).pages.keys()].filter((name) => name.startsWith('usernotes'));
  return names.flatMap((page) => on(page, notesIn));
}

/** The pages that held a note at a moment when anybody could read them. */
export const leaks = (world, subreddit) =>
  [...world.subreddit(subreddit).pages]
    .filter(([, { revisions }]) =>
      revisions.some(({ wasPublic, text }) => wasPublic && text.includes('"blob"') && Object.keys(unpack(text)).length),
    )
    .map(([name]) => name);
