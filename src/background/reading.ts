// Gets a subreddit's pages for whoever wants to show them, and keeps what follows from them up to date.
import { groupBy } from '../codec/group';
import { type NoteChange, originOf } from '../codec/note';
import { copiesOf } from '../codec/same';
import { withPending } from '../codec/timeline';
import { holdsNotes, isArchive, layoutOf, type Needs, notesOn, teamNotes } from '../codec/wiki/layout';
import type { Change } from '../messages';
import { isOffer, type Problem, problem } from '../problems';
import { isWithin, type Urgency } from '../reddit/budget';
import { isRedditError } from '../reddit/errors';
import { explain } from './failure';
import { checkSaved } from './overwrites/check';
import type { Outbox } from './saving/outbox';
import { finishSplits } from './saving/split';
import { pendingIn } from './saving/unsent';
import { ensurePrivate, type Subreddit, wasPublic } from './subreddit';
import { sleep } from './turns';
import { hasAll, type Known, notedUsers } from './views';

const RETRY_MS = 25_000;
const DAY_MS = 86_400_000;
const CHECKS = 3;

/** Notes are marked with their age once they have not been known to be current for this long. */
export const STALE_MS = 300_000;

/** As the feed last found it. The mark waits for the feed, so that it does not flash up at every page load. */
const ages = new WeakMap<Subreddit, { currentAt: number; isStale: boolean }>();

export function setCurrentAt(subreddit: Subreddit, currentAt: number) {
  const isStale = Date.now() - currentAt >= STALE_MS;
  const wasStale = ages.get(subreddit)?.isStale ?? false;
  ages.set(subreddit, { currentAt, isStale });
  if (isStale !== wasStale) subreddit.announce();
}

function keptAtOf(subreddit: Subreddit, failure?: Problem) {
  const { currentAt = subreddit.pages.listed.at, isStale = false } = ages.get(subreddit) ?? {};
  const isCutOff = failure && failure.kind !== 'rate-limited';
  return isStale || isCutOff ? Math.floor(currentAt / 1000) : undefined;
}

/** A wait for the budget ends by itself. */
function standingProblem({ problem }: Subreddit) {
  return problem?.kind === 'rate-limited' && Date.now() >= (problem.retryAt ?? 0) ? undefined : problem;
}

export function setProblem(subreddit: Subreddit, problem?: Problem) {
  const isNews = subreddit.problem?.kind !== problem?.kind;
  subreddit.problem = problem && { ...problem, at: Date.now() };
  if (isNews) subreddit.announce();
}

/** Resolves to what went wrong, which becomes the subreddit's `problem`. Its kept pages stay. */
export async function attempt(subreddit: Subreddit, urgency: Urgency, task: () => Promise<unknown>) {
  const failure = await task().then(() => undefined, explain);
  // Having to wait is no news where nobody is waiting.
  if (failure?.kind !== 'rate-limited' || urgency === 'badge' || urgency === 'panel') setProblem(subreddit, failure);
  return failure;
}

/** From the kept pages. Only where those lack what `needs` names does it wait for Reddit. */
export async function know(
  subreddit: Subreddit,
  outbox: Outbox,
  needs?: Needs,
  urgency: Urgency = 'badge',
): Promise<Known> {
  const { account, name, pages, scope } = subreddit;
  const kept = () => pages.load({ level: 'all', users: needs?.users });
  // Taken before the pages, so that a change which lands meanwhile is in one or the other.
  const entries = outbox.of(scope).map((entry) => ({ ...entry, progress: [...entry.progress] }));
  const known = { account, subreddit: name, entries, wasPublic: await wasPublic(subreddit) };
  if (!subreddit.mayUseWiki) return { ...known, pages: new Map(), problem: problem('no-permission') };
  let snapshot = await kept();
  const last = standingProblem(subreddit);
  let failure: Problem | undefined = last && { kind: last.kind, message: last.message, retryAt: last.retryAt };
  const isResting = last && last.kind !== 'rate-limited' && isWithin(last.at, RETRY_MS) && urgency === 'badge';
  if (needs && !hasAll(snapshot, needs) && !isResting) {
    failure = await attempt(subreddit, urgency, () => pages.load(needs, urgency));
    snapshot = await kept();
  }
  return { ...known, pages: snapshot, problem: failure, keptAt: keptAtOf(subreddit, failure) };
}

/** By change, the texts that are shown beside its note, saved or unsent, with the same user, second and moderator. */
export async function twinsShown({ pages, scope }: Subreddit, outbox: Outbox, changes: Change[]) {
  const notes = changes.map((change) =>
    ['edit', 'remove', 'move'].includes(change.kind) ? (change as NoteChange).note : undefined,
  );
  if (!notes.some(Boolean)) return undefined;
  const snapshot = await pages.load({ level: 'all' });
  // What they saw has since left the cache, and an edit must not take a twin for a rival's words.
  if (!snapshot.size && changes[0]?.kind === 'edit') return undefined;
  const layout = layoutOf(snapshot);
  const unsent = pendingIn(outbox.of(scope).filter(({ problem }) => !isOffer(problem)));
  const seconds = new Set(notes.map((note) => note?.time));
  const related = unsent.filter(({ change }) => seconds.has(change.note.time));
  const pending = groupBy(related, ({ change }) => originOf(change.note));
  const shown: Record<number, string[]> = {};
  for (const [index, note] of notes.entries()) {
    if (!note) continue;
    const all = teamNotes(layout, note.user, notesOn(snapshot, note.user));
    const saved = all.filter((other) => originOf(other) === originOf(note));
    const texts = [saved, withPending(saved, pending.get(originOf(note)) ?? [])].flatMap((family) => {
      // Unless the note itself is there, they may be what has become of it.
      const [own] = copiesOf(note, family);
      return own ? family.filter((other) => other !== own).map(({ text }) => text) : [];
    });
    if (texts.length) shown[index] = [...new Set(texts)];
  }
  return shown;
}

/** Whether the recent changes still hold, unless nothing has changed since that was last seen. */
export function checkChanges(subreddit: Subreddit, outbox: Outbox) {
  return subreddit.inTurn('check', async () => {
    const state = subreddit.goneOver;
    for (let tries = 0; tries < CHECKS; tries++) {
      const mark = JSON.stringify([subreddit.pages.listed.latest, subreddit.pages.listed.doubted, outbox.turnover]);
      if (state.checked === mark) return;
      try {
        if (await checkSaved(subreddit, outbox)) state.checked = mark;
        else return;
      } catch (error) {
        if (!isRedditError(error, 'conflict')) return void explain(error);
        await sleep(500);
      }
    }
  });
}

/** Does what changed pages call for. With an urgency, every page that is missing or has changed is read first. */
export async function catchUp(subreddit: Subreddit, outbox: Outbox, urgency?: Urgency) {
  const { pages, scope } = subreddit;
  const failure = urgency && (await attempt(subreddit, urgency, () => pages.load({ level: 'all' }, urgency)));
  const isSaving = outbox.of(scope).some((entry) => !entry.problem);
  if (!failure && !isSaving) {
    const kept = await pages.load({ level: 'all' });
    if (hasAll(kept, { level: 'all' })) await finishSplits(subreddit, outbox, kept).catch(explain);
  }
  await checkChanges(subreddit, outbox);
  await keepNotedUsers(subreddit);
  return failure;
}

async function keepNotedUsers(subreddit: Subreddit) {
  const { pages, cache, scope, name } = subreddit;
  const snapshot = await pages.load({ level: 'live' });
  const state = subreddit.goneOver;
  const versions = [...snapshot.values()]
    .filter((page) => holdsNotes(page.name))
    .map(({ version }) => version)
    .join();
  if (state.noted === versions) return;
  state.noted = versions;
  const users = notedUsers(snapshot);
  subreddit.noted.bySubreddit?.set(name, users);
  await cache.set(`noted/${scope}`, { subreddit: name, users });
}

/** The account's other subreddits, each with its `notedUsers`. They are loaded after the first badges, not before. */
export function notedElsewhere({ account, name, cache, announce, noted }: Subreddit): [string, string][] {
  if (!noted.bySubreddit) {
    const all = new Map<string, string>();
    noted.bySubreddit = all;
    sleep(100)
      .then(() => cache.list<{ subreddit: string; users: string }>(`noted/${account}/`))
      .then((kept) => {
        for (const { subreddit, users } of kept) if (!all.has(subreddit)) all.set(subreddit, users);
        if (kept.some(({ subreddit }) => subreddit !== name)) announce();
      });
  }
  return [...noted.bySubreddit].filter(([other]) => other !== name);
}

/**
 * A save locks the page that it writes, but some are not written for years. Until this browser has saved in the
 * subreddit, only Sidenote's own archive pages are touched.
 */
export async function lockOldest(subreddit: Subreddit, urgency: Urgency, count: number, maxAge = DAY_MS) {
  const { pages, disk, scope } = subreddit;
  const hasSaved = await disk.get(`watched/${scope}`);
  const lockedAt = (name: string) => pages.listed.lockedAt[name] ?? 0;
  const due = [...(await pages.load({ level: 'all' })).values()]
    .filter(
      ({ name, text }) => text && (hasSaved ? holdsNotes(name) : isArchive(name)) && !isWithin(lockedAt(name), maxAge),
    )
    .sort((a, b) => lockedAt(a.name) - lockedAt(b.name));
  for (const page of due.slice(0, count)) await ensurePrivate(subreddit, page, urgency);
}
