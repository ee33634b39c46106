import { holdsNotes, isArchive, layoutOf, type Needs, type Snapshot } from '../codec/wiki/layout';
import { type Problem, problem } from '../problems';
import { isWithin, type Urgency } from '../reddit/budget';
import { explain } from './failure';
import { checkReceipts } from './receipts/check';
import { receiptKeys } from './receipts/store';
import type { Outbox } from './saving/outbox';
import { finishSplits } from './saving/split';
import { ensurePrivate, type Subreddit, wasPublic } from './subreddit';
import { sleep } from './turns';
import { hasAll, notedUsers, type SubredditState } from './views';

const RETRY_MS = 25_000;
const DAY_MS = 86_400_000;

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

function keptAtOf(subreddit: Subreddit, kept: Snapshot, failure?: Problem) {
  const { currentAt = subreddit.pages.listed.at, isStale = false } = ages.get(subreddit) ?? {};
  // Reddit's wiki editor can bring a newer copy while the API is closed.
  const storedAt = Math.min(...layoutOf(kept).homes.map((name) => kept.get(name)?.storedAt ?? 0));
  const at = Math.max(currentAt, storedAt);
  const isCutOff = failure && failure.kind !== 'rate-limited';
  return (isStale && !isWithin(at, STALE_MS)) || isCutOff ? Math.floor(at / 1000) : undefined;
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
export async function loadState(
  subreddit: Subreddit,
  outbox: Outbox,
  needs?: Needs,
  urgency: Urgency = 'badge',
): Promise<SubredditState> {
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
  const losses = await pages.losses.standing(() => pages.load({ level: 'all' }));
  return { ...known, pages: snapshot, losses, problem: failure, keptAt: keptAtOf(subreddit, snapshot, failure) };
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
  await checkReceipts(subreddit, outbox);
  await keepNotedUsers(subreddit);
  return failure;
}

async function keepNotedUsers(subreddit: Subreddit) {
  const { pages, cache, scope, name } = subreddit;
  const snapshot = await pages.load({ level: 'live' });
  const versions = [...snapshot.values()]
    .filter((page) => holdsNotes(page.name))
    .map(({ version }) => version)
    .join();
  if (subreddit.notedVersions === versions) return;
  subreddit.notedVersions = versions;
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
  const hasSaved = (await receiptKeys(disk, scope)).length > 0;
  const lockedAt = (name: string) => pages.listed.lockedAt[name] ?? 0;
  const due = [...(await pages.load({ level: 'all' })).values()]
    .filter(
      ({ name, text }) => text && (hasSaved ? holdsNotes(name) : isArchive(name)) && !isWithin(lockedAt(name), maxAge),
    )
    .sort((a, b) => lockedAt(a.name) - lockedAt(b.name));
  for (const page of due.slice(0, count)) await ensurePrivate(subreddit, page, urgency);
}
