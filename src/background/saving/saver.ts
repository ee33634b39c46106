// Sends the outbox to Reddit, in order, and comes back to whatever had to wait.
import { originOf } from '../../codec/note';
import { isPassing } from '../../problems';
import { isRedditError, RedditError } from '../../reddit/errors';
import { explain } from '../failure';
import { sendModNote } from '../panel/mod-notes';
import type { Subreddit } from '../subreddit';
import { sleep } from '../turns';
import { type Entry, isBlocked, isNative, type Outbox, scopeOf, unfinished } from './outbox';
import { type Run, saveRound } from './save';

const CONFLICTS_BEFORE_PAUSE = 6;
const ROUNDS_WITHOUT_PROGRESS = 12;
/** Nothing is put off for longer, so a later time means that the clock has been put back. */
const LONGEST_WAIT_MS = 602_000;

/** Reddit's own notes have a queue to themselves, so that their failure never holds up the wiki. */
const queueOf = (entry: Entry) => `${scopeOf(entry)}/${isNative(entry)}`;
/** Not by their words, which an edit or another tool may alter between two changes. */
const notesIn = (entry: Entry, except?: 'move') =>
  unfinished(entry).flatMap(([, change]) =>
    change.kind === except ? [] : 'note' in change ? originOf(change.note) : change.kind,
  );
const waitOf = ({ dueAt }: Entry) => (dueAt && dueAt - Date.now() <= LONGEST_WAIT_MS ? dueAt - Date.now() : 0);

/** What is typed goes before bulk work, unless that concerns the same note. */
function mostUrgent(entries: Entry[]): Entry[] {
  if (entries.every(({ kind }) => kind === 'bulk') || !entries.some(({ kind }) => kind === 'bulk')) return entries;
  const later = new Set<string>();
  const typed = entries.filter((entry) => {
    const notes = notesIn(entry);
    if (entry.kind !== 'bulk' && !notes.some((note) => later.has(note))) return true;
    for (const note of notes) later.add(note);
    return false;
  });
  return typed.length ? typed : entries;
}

export class Saver {
  private readonly running = new Map<string, Promise<void>>();
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly outbox: Outbox,
    /** Rejects unless the entry's own account is signed in. */
    private readonly open: (entry: Entry) => Promise<Subreddit>,
    private readonly onSaved: (subreddit: Subreddit) => void,
  ) {}

  async wake() {
    // If the disk fails, the entries are still in hand.
    const pauseOnFailure = (error: unknown) => explain(error) && sleep(2000);
    for (const queue of new Set(this.outbox.entries.map(queueOf))) {
      if (this.running.has(queue)) continue;
      this.joinQueue(queue);
      if (!this.ready(queue).length) continue;
      const run = this.drain(queue).catch(pauseOnFailure);
      this.running.set(
        queue,
        run.then(() => void (this.running.delete(queue) && this.wake())),
      );
    }
    clearTimeout(this.timer);
    const waits = this.outbox.entries.map(waitOf).filter((wait) => wait > 0);
    if (waits.length) this.timer = setTimeout(() => this.wake(), Math.min(...waits) + 1);
    await Promise.all(this.running.values());
  }

  /** The due entries, each with the waiting one that it must follow, if any. */
  private due(queue: string): [Entry, Entry?][] {
    const isLasting = ({ problem }: Entry) => problem !== undefined && isBlocked(problem);
    /** By note, the entry that holds it up. */
    const held = new Map<string, Entry>();
    return this.outbox.entries.flatMap((entry): [Entry, Entry?][] => {
      if (queueOf(entry) !== queue || entry.dueAt === null) return [];
      // An Undo does not know its changes yet, but they will be about these notes.
      const undone = entry.undoes?.flatMap((id) => this.outbox.find(id) ?? []) ?? [];
      for (const other of undone)
        for (const change of other.changes) if ('note' in change) held.set(originOf(change.note), other);
      if (undone.length) return [];
      // A lasting problem neither holds up a move nor waits for one: moves are what make room on a full page.
      const holdersOf = (except?: 'move') =>
        (held.size ? notesIn(entry, except) : []).flatMap((note) => held.get(note) ?? []);
      const ahead = holdersOf('move')[0] ?? holdersOf().find((other) => !isLasting(other));
      const isDue = waitOf(entry) <= 0;
      const holder = isDue ? ahead : entry;
      if (holder) {
        for (const note of notesIn(entry, isLasting(holder) ? 'move' : undefined))
          if (!held.has(note) || isLasting(holder)) held.set(note, holder);
      }
      return isDue ? [[entry, ahead]] : [];
    });
  }

  private ready(queue: string) {
    return this.due(queue).flatMap(([entry, ahead]) => (ahead ? [] : entry));
  }

  /** What is new, or retried, gives the entry ahead of it another try, and shows its problem until that has landed. */
  private joinQueue(queue: string) {
    for (const [entry, ahead] of this.due(queue)) {
      if (!ahead?.problem || entry.problem) continue;
      this.outbox.hurry((_, other) => other === ahead);
      this.outbox.save(entry, { problem: ahead.problem }).catch(explain);
    }
  }

  private async drain(queue: string) {
    const { outbox } = this;
    // Those that are only backing off go along in the same write.
    outbox.hurry((problem, entry) => isPassing(problem) && queueOf(entry) === queue);
    const run: Run = { mustList: false, looks: new Map() };
    const headway = () => `${outbox.turnover} ${outbox.entries.map(({ trail }) => trail.tokens.length)}`;
    let subreddit: Subreddit | undefined;
    for (let conflicts = 0, idleRounds = 0; ; ) {
      await outbox.fillInUndos();
      const entries = mostUrgent(this.ready(queue).filter(({ undoes }) => !undoes));
      const [first, before] = [entries[0], headway()];
      if (!first) break;
      try {
        subreddit = await this.open(first);
        await (isNative(first) ? sendModNote(subreddit, outbox, first) : saveRound(subreddit, outbox, entries, run));
        idleRounds = headway() === before ? idleRounds + 1 : 0;
        if (!idleRounds) conflicts = 0;
        if (idleRounds > ROUNDS_WITHOUT_PROGRESS) throw new RedditError('unavailable', 'a write does not show');
      } catch (error) {
        run.mustList ||= isRedditError(error, 'conflict');
        if (isRedditError(error, 'conflict') && ++conflicts < CONFLICTS_BEFORE_PAUSE) {
          await sleep(Math.random() * 150 * conflicts);
          continue;
        }
        const problem = explain(error);
        // A lasting problem may be the first entry's alone; the others get their own try.
        for (const entry of isPassing(problem) ? entries : [first]) {
          if (
            entry.isCancelled &&
            (isBlocked(problem) || problem.kind === 'refused' || problem.kind === 'not-moderator')
          )
            await outbox.finish(entry);
          else if (entry.dueAt !== null) await outbox.postpone(entry, problem);
        }
      }
    }
    if (subreddit) this.onSaved(subreddit);
  }
}
