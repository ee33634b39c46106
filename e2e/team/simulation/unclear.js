// A save is not plain if a copy from before somebody's change would have given the same page and reason.
import { notesIn } from '../../reddit/notes.js';
import { MANIFEST, usersInShard } from '../../reddit/nxg.js';
import { SUBREDDIT } from '../../reddit/seed.js';

/** How old Sidenote allows a copy to be. It sees times only to the second, and browsers' clocks differ. */
const OLDEST_COPY_MS = 901_000;
const SLACK_MS = 7000;

const parsed = new WeakMap();

function notesAt(page, revision) {
  const { text } = revision;
  if (!text || text === 'TBUN-RETIRED') return [];
  if (!parsed.has(revision)) parsed.set(revision, page === 'usernotes' ? notesIn(text) : numberedIn(text));
  return parsed.get(revision);
}

const numberedIn = (shard) =>
  Object.entries(usersInShard(shard)).flatMap(([user, { notes }]) =>
    notes.map(({ note, ...rest }) => ({ ...rest, user, text: note })),
  );

/** The page that a tool has written since revision number `edits`: what it saved, and the copies that it could have read. */
function saveOf({ world, revisions }, who, edits) {
  const made = revisions.find((each) => each.who === who && each.serial > edits);
  if (!made || !(made.page === 'usernotes' || made.page.startsWith(`${MANIFEST}/`))) return undefined;
  const all = world.page(SUBREDDIT, made.page).revisions.filter(({ serial }) => serial <= made.serial);
  const copies = all
    .slice(0, -1)
    .map((revision, i) => ({ revision, until: all[i + 1].time }))
    .filter(({ until }) => until >= made.time - OLDEST_COPY_MS)
    .map(({ revision, until }) => ({ notes: notesAt(made.page, revision), until }));
  return { ...made, saved: notesAt(made.page, all.at(-1)), copies };
}

/** `verb` is what the tool's user did. */
export function isUnclear({ who, kind, life, from, layout }, verb, record, edits) {
  const save = (kind === 'remove' || kind === 'edit') && saveOf(record, who, edits);
  if (!save) return false;
  const { page, time, saved, copies } = save;
  const lineOf = (note) => `${note.text.split(' ', 1)} ${note.type || null}`;
  const isIt = (note) => record.lifeOf(note) === life;
  // NXG takes later notes from the mirror into a copy of any age.
  const isRuledOut = ({ until }) =>
    !(layout === 'mirror on' && page !== 'usernotes') &&
    saved.some((note) => note.time * 1000 > until + SLACK_MS && note.time * 1000 < time - 1000);
  const possible = copies.filter((copy) => !isRuledOut(copy));
  if (kind === 'edit') {
    const isEdited = ({ time: at, before, after }) =>
      at < time && before.map(lineOf).join() !== after.map(lineOf).join() && before.length > 0;
    const lately = life.events.filter((event) => event.who !== who && event.time >= time - OLDEST_COPY_MS);
    const differs = (notes) => notes.some((note) => isIt(note) && lineOf(note) !== lineOf(from));
    return (
      possible.some(({ notes }) => differs(notes)) || lately.some((e) => isEdited(e) && !isRuledOut({ until: e.time }))
    );
  }

  const lacking = possible.filter(({ notes }) => !notes.some(isIt));
  if (!verb.startsWith('remove') || verb === 'removeUser') return lacking.length > 0;
  const [kept, index] = [new Set(saved.map(lineOf)), from.index];
  return lacking.some(({ notes }) => {
    const dropped = notes.filter((note) => !kept.has(lineOf(note)));
    const isOnUser = ({ user }) => user.toLowerCase() === from.user.toLowerCase();
    if (page !== 'usernotes') return dropped.some((note) => isOnUser(note) && note.index === index);
    if (verb === 'remove') return dropped.some((note) => isOnUser(note) && note.time === from.time);
    return dropped.length === 1 && isOnUser(dropped[0]) && notes.length === saved.length + 1;
  });
}

/** Whether somebody with another tool has lately set out to change or delete this very note, having seen it as it was. */
export const wasMeant = ({ actions }) => actions.some(({ isUnclear, isStale }) => isUnclear && !isStale);
