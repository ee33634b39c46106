// Compares a subreddit's receipts with its kept pages. It makes no request, and changes nothing.
import { groupBy } from '../../codec/group';
import { PageError } from '../../codec/json';
import { type Note, originOf } from '../../codec/note';
import { indexNotes, type NoteIndex } from '../../codec/same';
import {
  holdsNotes,
  layoutOf,
  livePages,
  notesOn,
  open,
  pagesFor,
  type Snapshot,
  teamNotes,
} from '../../codec/wiki/layout';
import { isAlert } from '../../problems';
import type { Outbox } from '../saving/outbox';
import type { Subreddit } from '../subreddit';
import { type Details, detailsOf, type Judged, judgedOf, type Receipt } from './store';
import { compare, type Undone, type Wish, wishesIn } from './wishes';

export type Finding = { wish: Wish } & (
  | { state: 'holds' }
  | { state: 'undone'; undone: Undone; now: Note[] }
  /** A later change of ours is about the same note. */
  | { state: 'replaced' }
  /** Its pages are not at hand, or another change to the note is on its way. */
  | { state: 'unchecked' }
);

export interface Review {
  receipt: Receipt;
  details: Details;
  findings: Finding[];
  /** What earlier checks found. */
  judged: Judged;
}

/** By user, their notes. Undefined where a page that could hold one is missing, out of date or unreadable. */
function notesByUser({ pages }: Subreddit, snapshot: Snapshot) {
  const layout = layoutOf(snapshot);
  const isReadable = (name: string) => {
    const page = snapshot.get(name);
    return page !== undefined && !(open(page) instanceof PageError);
  };
  const isAtHand = (name: string) => {
    const page = snapshot.get(name);
    return page !== undefined && (!holdsNotes(name) || pages.isCurrent(page));
  };
  const isLayoutKnown = !layout.error && pagesFor(snapshot, { level: 'all', users: [] }).every(isAtHand);
  const known = new Map<string, NoteIndex>();
  return ({ did: { note }, wanted }: Wish) => {
    const live = livePages(layout, note.user);
    // A damaged archive page is no reason to overlook that a live note has gone.
    const needed = wanted?.archived ? [...live, ...layout.archives] : live;
    if (!isLayoutKnown || !live.every(isAtHand) || !needed.every(isReadable)) return undefined;
    const user = note.user.toLowerCase();
    if (!known.has(user)) known.set(user, indexNotes(teamNotes(layout, user, notesOn(snapshot, user))));
    return known.get(user);
  };
}

function originsOnTheirWay(outbox: Outbox, scope: string) {
  const changes = outbox.of(scope).flatMap((entry) => (isAlert(entry.problem) ? [] : entry.changes));
  return new Set(changes.flatMap((change) => ('note' in change ? originOf(change.note) : [])));
}

/** `receipts` come oldest first. */
export async function review(subreddit: Subreddit, outbox: Outbox, receipts: Receipt[]): Promise<Review[]> {
  const { disk, scope, pages } = subreddit;
  const judged = await judgedOf(disk, scope, receipts);
  const opened = await Promise.all(
    receipts.map(async (receipt) => ({ receipt, details: await detailsOf(disk, scope, receipt) })),
  );
  const notesFor = notesByUser(subreddit, await pages.load({ level: 'all' }));
  const busy = originsOnTheirWay(outbox, scope);

  function find(wish: Wish): Finding {
    // The later change may be in a large receipt, which is not always opened.
    if (wish.isShadowed || judged.get(wish.receipt.id)?.found[wish.index] === 'replaced')
      return { wish, state: 'replaced' };
    const notes = busy.size && busy.has(originOf(wish.did.note)) ? undefined : notesFor(wish);
    if (!notes) return { wish, state: 'unchecked' };
    const undone = compare(wish, notes);
    return undone ? { wish, state: 'undone', undone, now: notes.withOrigin(wish.did.note) } : { wish, state: 'holds' };
  }

  const wishes = wishesIn(opened);
  const findings = groupBy(wishes.map(find), ({ wish }) => wish.receipt);
  return opened.map(({ receipt, details }) => ({
    receipt,
    details,
    findings: findings.get(receipt) ?? [],
    judged: judged.get(receipt.id) ?? { version: 1, found: {}, savedSince: [] },
  }));
}
