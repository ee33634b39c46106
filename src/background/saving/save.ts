// One round of saving: learn which earlier writes landed, plan the next, and send it.
import { PageError } from '../../codec/json';
import { isShard, layoutOf, type Needs, pagesFor, type Snapshot, TOOLBOX } from '../../codec/wiki/layout';
import { type Item, type PlannedWrite, plan, type WritePlan } from '../../codec/wiki/plan';
import type { Begun } from '../../codec/wiki/progress';
import { notesWrite, type Write } from '../../codec/wiki/texts';
import { problem } from '../../problems';
import type { Urgency } from '../../reddit/budget';
import { explain } from '../failure';
import type { Subreddit } from '../subreddit';
import { sleep } from '../turns';
import { endChanges } from './ending';
import { type Entry, isUnderWay, unfinished } from './entry';
import { learnWhatLanded } from './landing';
import type { Outbox } from './outbox';
import { otherWrite } from './page-writes';
import { authorIn, createMissing, send, sendFollowing } from './send';
import { finishSplits, split } from './split';

/** What the rounds of one run remember. */
export interface Run {
  /** Something was written, or refused, since the pages were last listed. */
  mustList: boolean;
  /** How often the pages were listed for an entry that seemed to have nothing to write. */
  listings: Map<Entry, number>;
  /** Both since the last round that got anywhere. */
  conflicts: number;
  idleRounds: number;
}

interface Round {
  subreddit: Subreddit;
  outbox: Outbox;
  entries: Entry[];
  run: Run;
  snapshot: Snapshot;
  hasListed: boolean;
  urgency: Urgency;
}

/** Longer than Reddit's reads lag its writes. */
const SECOND_LOOK_MS = 2500;
/** More changes than this, or changes to more shards, take many writes. */
const LONG_WORK = { changes: 2000, shards: 8 };

/** Long work leaves room in the budget for the next note that is typed. */
async function urgencyOf({ pages }: Subreddit, entries: Entry[]): Promise<Urgency> {
  const fewest = entries.reduce((count, { changes }) => Math.min(count, changes.length), Number.POSITIVE_INFINITY);
  if (fewest > LONG_WORK.changes) return 'extra';
  if (fewest <= LONG_WORK.shards) return 'save';
  const { homes } = layoutOf(await pages.load({ level: 'live', users: [] }, 'save'));
  return homes.length > LONG_WORK.shards ? 'extra' : 'save';
}

/** A note that has just been typed can be in no archive, unless it may have been saved a while ago. */
function isNew({ spelling, changes: [change], progress: [progress] }: Entry) {
  const mayHaveLanded = progress?.stage === 'waiting' && progress.mayHaveLanded;
  return spelling !== undefined && change?.kind === 'add' && !change.note.archived && !mayHaveLanded;
}

function needsOf(entries: Entry[]): Needs {
  const changes = entries.flatMap((entry) => entry.changes);
  const users = changes.every((change) => 'note' in change) ? changes.map(({ note }) => note.user) : undefined;
  return { level: entries.every(isNew) ? 'live' : 'all', users };
}

/** Lists the revisions, unless the kept pages will do. Resolves to whether it did. */
async function listIfNeeded({ pages }: Subreddit, entries: Entry[], run: Run) {
  // Reddit would let a restore through over any later revision that is damaged in the same way.
  const unlisted = entries.filter((entry) => !run.listings.has(entry) && unfinished(entry)[0]?.[1].kind === 'restore');
  for (const entry of unlisted) run.listings.set(entry, 1);
  if (!run.mustList && !unlisted.length && !entries.some(isUnderWay)) return false;
  const needs = needsOf(entries);
  const used = pagesFor(await pages.load(needs), needs);
  await pages.confirm((name) => used.includes(name) && (name !== TOOLBOX || !needs.users));
  run.mustList = false;
  return true;
}

async function write(round: Round, next: Write<Entry>) {
  const { subreddit, outbox, entries, run, snapshot, hasListed, urgency } = round;
  run.mustList = true;
  if (await createMissing(subreddit, snapshot, next)) return;
  const written = await send(subreddit, outbox, next, urgency);
  if (written && next.notebook && layoutOf(snapshot).manifest)
    await sendFollowing(subreddit, outbox, { snapshot, entries, hasListed, urgency }, next, written);
}

/**
 * Ends the changes that need no write, and postpones those that cannot have one. A kept page may justify a write, since
 * `previous` checks it, but "nothing to do" and "not found" take two listings, and "damaged" takes one.
 */
async function conclude(
  { subreddit, outbox, entries, run, snapshot }: Round,
  idle: Item<Entry>[],
  blocked: WritePlan<Entry>['blocked'],
) {
  const unsure = [...new Set([...idle.map(({ entry }) => entry), ...blocked.keys()])];
  const listings = Math.min(...unsure.map((entry) => (run.listings.get(entry) ?? 0) + (blocked.has(entry) ? 1 : 0)));
  if (listings < 2) {
    if (listings && idle.length) await sleep(SECOND_LOOK_MS);
    for (const entry of unsure) run.listings.set(entry, (run.listings.get(entry) ?? 0) + 1);
    run.mustList = true;
    return;
  }
  for (const [entry, error] of blocked)
    await (entry.isCancelled ? outbox.finish(entry) : outbox.postpone(entry, explain(error)));
  await endChanges(subreddit, outbox, snapshot, entries, idle);
}

async function writeNotes(round: Round, planned: PlannedWrite<Entry>) {
  const { subreddit, outbox, run, snapshot, hasListed } = round;
  // Creating a page is followed by a listing anyway.
  if (planned.restsOnOtherPage && planned.page.text !== null && !hasListed) {
    run.mustList = true;
    return;
  }
  const next = await notesWrite(snapshot, planned, authorIn(subreddit));
  if (next && next.text !== next.page.text) return write(round, next);
  if (next) {
    // The changes cancel each other out, as when a note is added and deleted while offline. Each can still be undone.
    const asDone = (item: Item<Entry>): Item<Entry> => ({
      ...item,
      progress: { stage: 'done', did: (item.progress as Begun).did },
    });
    return conclude(round, next.items.map(asDone), new Map());
  }
  if (!isShard(planned.page.name)) return outbox.postpone((planned.items[0] as Item<Entry>).entry, problem('full'));
  run.mustList = true;
  return split(subreddit, snapshot, planned.page);
}

async function writeWholePage(round: Round, item: Item<Entry>) {
  const { subreddit, outbox, entries, snapshot } = round;
  let next: Write<Entry> | null;
  try {
    next = otherWrite(snapshot, item);
  } catch (error) {
    if (!(error instanceof PageError)) throw error;
    return conclude(round, [], new Map([[item.entry, error]]));
  }
  if (next && next.text !== next.page.text) return write(round, next);
  const hasBegun = item.progress.stage === 'begun';
  if (!hasBegun && !item.entry.isCancelled)
    return conclude(round, [{ ...item, progress: { stage: 'was-so' } }], new Map());
  return endChanges(subreddit, outbox, snapshot, entries, [
    { ...item, progress: { stage: hasBegun ? 'done' : 'cancelled' } },
  ]);
}

export async function saveRound(subreddit: Subreddit, outbox: Outbox, entries: Entry[], run: Run) {
  const hasListed = await listIfNeeded(subreddit, entries, run);
  for (const entry of entries) await learnWhatLanded(subreddit, outbox, entry);
  const urgency = await urgencyOf(subreddit, entries);
  const snapshot = await subreddit.pages.load(needsOf(entries), urgency);
  subreddit.problem = undefined;
  // What reached a split shard late goes into the same plan.
  if (await finishSplits(subreddit, outbox, snapshot)) return;

  const next = plan(snapshot, entries, authorIn(subreddit));
  const isCertain = ({ entry, index }: Item<Entry>) => entry.isCancelled || entry.progress[index]?.stage === 'begun';
  // An entry with a write that may yet land does not hold up the others' next one.
  const finished = next.ended.filter((item) => isCertain(item) && !(next.write && item.entry.attempts.length));
  await endChanges(subreddit, outbox, snapshot, entries, finished);

  const round = { subreddit, outbox, entries, run, snapshot, hasListed, urgency };
  if (next.write) return writeNotes(round, next.write);
  if (next.other) return writeWholePage(round, next.other);
  return conclude(
    round,
    next.ended.filter((item) => !isCertain(item)),
    next.blocked,
  );
}
