import { json, refusal } from './replies.js';

const LABELS = 'SOLID_CONTRIBUTOR HELPFUL_USER SPAM_WATCH SPAM_WARNING ABUSE_WARNING BAN PERMA_BAN BOT_BAN'.split(' ');

const same = (a, b) => a.toLowerCase() === b.toLowerCase();
const passes = (filter, type) => filter === 'ALL' || filter === type || (filter === 'MOD_ACTION' && type !== 'NOTE');

// The note is counted as it arrives, and multipart has by then made two characters of each line break.
const isAcceptable = ({ note, label, reddit_id }) =>
  note && [...note].length <= 250 && (!label || LABELS.includes(label)) && (!reddit_id || /^t[13]_/.test(reddit_id));

export function modNotes({ world, account, method, path, query, form }) {
  // Without the permission there is no error, only nothing to read.
  const about = (subreddit, user) =>
    world.may(account, subreddit, 'access')
      ? world.modNotes.filter((note) => same(note.subreddit, subreddit) && same(note.user, user))
      : [];
  if (path.endsWith('/recent')) {
    const [subreddits, users] = ['subreddits', 'users'].map((name) => query.get(name).split(','));
    const hasDeleted = users.some((user) => world.users.get(user.toLowerCase())?.state === 'deleted');
    if (users.length > 500 || users.length !== subreddits.length || hasDeleted) return refusal(400, 'BAD_REQUEST');
    const isGiven = ({ type }) => world.recentGivesActions || type === 'NOTE';
    return json({ mod_notes: users.map((user, i) => about(subreddits[i], user).find(isGiven) ?? null) });
  }
  const fields = Object.fromEntries(method === 'POST' ? form : query);
  const needed = method === 'GET' ? [] : ['access'];
  if (!world.may(account, fields.subreddit, ...needed)) return refusal(403, 'FORBIDDEN');
  if (method === 'POST') {
    if (!isAcceptable(fields)) return refusal(400, 'BAD_REQUEST');
    if (world.users.get(fields.user.toLowerCase())?.state === 'deleted') return refusal(400, 'USER_DOESNT_EXIST');
    if (world.things.get(fields.reddit_id)?.isGone) return refusal(400, 'NO_THING_ID');
    return json({ created: world.addModNote({ ...fields, operator: account.name }) });
  }
  if (method === 'DELETE') {
    world.modNotes = world.modNotes.filter(({ id }) => id !== fields.note_id);
    return json({ deleted: true });
  }
  const notes = about(fields.subreddit, fields.user).filter(({ type }) => passes(fields.filter ?? 'ALL', type));
  const start = notes.findIndex(({ id }) => id === fields.before) + 1;
  const page = notes.slice(start, start + Math.min(100, Number(fields.limit ?? 25)));
  return json({
    mod_notes: page,
    end_cursor: page.at(-1)?.id ?? null,
    has_next_page: start + page.length < notes.length,
  });
}
