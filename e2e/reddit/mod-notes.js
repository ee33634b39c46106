import { json, refusal } from './replies.js';

const same = (a, b) => a.toLowerCase() === b.toLowerCase();

export function modNotes({ world, account, method, path, query, form }) {
  const about = (subreddit, user) =>
    world.modNotes.filter((note) => same(note.subreddit, subreddit) && same(note.user, user));
  if (path.endsWith('/recent')) {
    const [subreddits, users] = ['subreddits', 'users'].map((name) => query.get(name).split(','));
    const hasDeleted = users.some((user) => world.users.get(user.toLowerCase())?.state === 'deleted');
    if (users.length > 500 || users.length !== subreddits.length || hasDeleted) return refusal(400, 'BAD_REQUEST');
    return json({
      mod_notes: users.map((user, i) => about(subreddits[i], user).find(({ type }) => type === 'NOTE') ?? null),
    });
  }
  const fields = Object.fromEntries(method === 'POST' ? form : query);
  if (!Object.keys(account.moderates).some((name) => same(name, fields.subreddit))) return refusal(403, 'FORBIDDEN');
  if (method === 'POST') {
    if ([...fields.note].length > 250 || (fields.reddit_id && !/^t[13]_/.test(fields.reddit_id)))
      return refusal(400, 'BAD_REQUEST');
    return json({ created: world.addModNote({ ...fields, operator: account.name }) });
  }
  if (method === 'DELETE') {
    world.modNotes = world.modNotes.filter(({ id }) => id !== fields.note_id);
    return json({ deleted: true });
  }
  const notes = about(fields.subreddit, fields.user).filter(({ type }) => !fields.filter || type === fields.filter);
  const start = notes.findIndex(({ id }) => id === fields.before) + 1;
  const page = notes.slice(start, start + Math.min(100, Number(fields.limit ?? 25)));
  return json({
    mod_notes: page,
    end_cursor: page.at(-1)?.id ?? null,
    has_next_page: start + page.length < notes.length,
  });
}
