// Looks whether the week's changes still hold, raises and withdraws alerts, and lets old receipts go.
// It never writes to the wiki, and opens no old revision.
import { holdsNotes, layoutOf, livePages } from '../../codec/wiki/layout';
import { type Revision, readReason } from '../../codec/wiki/reasons';
import { explain } from '../failure';
import type { Outbox } from '../saving/outbox';
import type { Subreddit } from '../subreddit';
import { raiseAlerts, withdrawAlerts } from './alerts';
import { isAnnounced, savedSince } from './announced';
import { type Finding, type Review, review } from './review';
import { deleteReceipt, type Judged, type Receipt, receiptsIn, storeJudged } from './store';
import { versionsOf } from './wishes';

const KEPT_SECONDS = 7 * 86_400;
const SAVES_KEPT = 10;
const MOST_LISTINGS = 2;
/** A check is begun again if an entry ends in the middle of it, but not for ever. */
const MOST_TRIES = 3;

/** When the large receipts were last opened, in Reddit's seconds, and the newest save by another tool then. */
interface LargeChecked {
  version: 1;
  time: number;
  revision?: string;
}

/** How things stood at each subreddit's last check. */
const lastChecked = new WeakMap<Subreddit, string>();

/** A receipt's time in seconds. A change that was discarded unsent has none from Reddit, so the computer's is used. */
export const timeOf = ({ time, order }: Receipt) => time || Math.floor(order / 1000);

/** Whether a receipt's seven days had passed at the latest listing, so that its last check covers all of them. */
const isOver = (receipt: Receipt, { pages }: Subreddit) => (pages.listed.time ?? 0) - timeOf(receipt) > KEPT_SECONDS;

/** What is stored for a finding. One that could not be checked keeps what it had. */
function verdictOf(finding: Finding, { found }: Judged) {
  if (finding.state === 'undone') return finding.undone.difference;
  if (finding.state === 'unchecked') return found[finding.wish.index];
  return finding.state === 'replaced' ? 'replaced' : undefined;
}

const newsIn = ({ findings, judged }: Review) =>
  findings.filter((finding) => verdictOf(finding, judged) !== judged.found[finding.wish.index]);

/** An inherited receipt that was broken already is listed, but alerts nobody a second time. */
const newlyUndone = (each: Review) =>
  each.judged.isInherited ? [] : newsIn(each).filter((finding) => finding.state === 'undone');

const lastByOtherTool = ({ pages }: Subreddit) =>
  pages.listed.recent.find((revision) => holdsNotes(revision.page) && !readReason(revision).token);

/** Only another tool saves an old copy, so an import is not gone over after every note that the team writes. */
async function areLargeDue(subreddit: Subreddit, large: Receipt[]) {
  const checked = await subreddit.disk.get<LargeChecked>(`large-checked/${subreddit.scope}`);
  const since = Math.max(checked?.time ?? 0, large[0]?.firstAt ?? 0);
  const save = lastByOtherTool(subreddit);
  const hasOtherToolSaved =
    save !== undefined && save.id !== checked?.revision && save.time >= (large[0]?.firstAt ?? 0);
  const mayHaveMissedOne = (subreddit.pages.listed.gapTime ?? 0) > since;
  return !checked || hasOtherToolSaved || mayHaveMissedOne || large.some((receipt) => isOver(receipt, subreddit));
}

async function reviewWhatIsDue(subreddit: Subreddit, outbox: Outbox, receipts: Receipt[], isThorough: boolean) {
  const large = receipts.filter(({ details }) => !details);
  if (large.length && !isThorough && !(await areLargeDue(subreddit, large))) {
    const reviews = await review(
      subreddit,
      outbox,
      receipts.filter(({ details }) => details),
    );
    // What has changed may be the doing of a large receipt, such as my own prune.
    const hasNews = reviews.some((each) => newsIn(each).some(({ state }) => state !== 'replaced'));
    if (!hasNews) return reviews;
  }
  return review(subreddit, outbox, receipts);
}

/** The revisions after the oldest of these receipts: from the listing at hand, or else from two more at most. */
async function revisionsFor({ pages }: Subreddit, reviews: Review[]): Promise<Revision[]> {
  const listed = pages.listed.recent.filter(({ page }) => holdsNotes(page));
  const oldest = reviews.reduce((time, { receipt }) => Math.min(time, receipt.firstAt), Number.POSITIVE_INFINITY);
  if (pages.lacksListing() || (pages.listed.wholeSince ?? 0) <= oldest) return listed;
  const layout = layoutOf(await pages.load({ level: 'all' }));
  const users = reviews.flatMap(newlyUndone).map(({ wish }) => wish.did.note.user);
  const names = [...new Set(users.flatMap((user) => livePages(layout, user)))].slice(0, MOST_LISTINGS);
  const more = await Promise.all(names.map(async (name) => (await pages.wiki('badge').revisions(name, 100)).items));
  const byId = new Map([...listed, ...more.flat()].map((revision) => [revision.id, revision]));
  return [...byId.values()].sort((a, b) => b.time - a.time);
}

/** Returns the saves since the receipt, after alerting about whatever none of them announced. */
async function alertAbout(
  subreddit: Subreddit,
  outbox: Outbox,
  each: Review,
  revisions: Revision[],
  ownTokens: Set<string>,
) {
  const later = savedSince(each.receipt, revisions, ownTokens);
  const unannounced = newlyUndone(each).filter(({ wish, undone }) => !isAnnounced(wish.did.note, undone, later));
  await raiseAlerts(
    subreddit,
    outbox,
    each.receipt,
    unannounced.flatMap(({ undone }) => undone.redo),
    later,
  );
  return later.slice(0, SAVES_KEPT);
}

async function actOn(subreddit: Subreddit, outbox: Outbox, reviews: Review[], receipts: Receipt[]) {
  const { disk, scope } = subreddit;
  const broken = reviews.filter((each) => newlyUndone(each).length);
  const revisions = await revisionsFor(subreddit, broken);
  const ownTokens = new Set(
    [...receipts, ...outbox.of(scope).map(({ trail }) => trail)].flatMap(({ tokens, strays = [] }) => [
      ...tokens,
      ...strays,
    ]),
  );
  // An alert goes when its change holds again, or is undone in another way than the one that it speaks of.
  const settled = reviews.flatMap((each) => [
    ...each.findings.filter(({ state }) => state === 'holds'),
    ...newlyUndone(each),
  ]);
  await withdrawAlerts(outbox, scope, () => settled.flatMap(({ wish }) => versionsOf(wish)));

  for (const each of reviews) {
    const { receipt, findings, judged } = each;
    const news = newsIn(each);
    const isInherited = judged.isInherited && findings.some(({ state }) => state === 'unchecked');
    if (!news.length && isInherited === judged.isInherited) continue;
    const hasUndone = news.some(({ state }) => state === 'undone');
    const saves = hasUndone ? await alertAbout(subreddit, outbox, each, revisions, ownTokens) : judged.savedSince;
    const marks = findings.map((finding) => [finding.wish.index, verdictOf(finding, judged)]);
    const found = Object.fromEntries(marks.filter(([, mark]) => mark));
    each.judged = { version: 1, found, savedSince: saves, isInherited: isInherited || undefined };
    await storeJudged(disk, scope, receipt.id, each.judged);
  }
}

/** Ends the receipts whose week is over. Oldest first, or an earlier wish would outlive the one that replaced it. */
async function forgetOld(subreddit: Subreddit, reviews: Review[]) {
  const isDone = ({ receipt, findings }: Review) =>
    isOver(receipt, subreddit) && findings.every(({ state }) => state !== 'unchecked');
  const firstKept = reviews.findIndex((each) => !isDone(each));
  const ended = firstKept < 0 ? reviews : reviews.slice(0, firstKept);
  for (const { receipt } of ended) await deleteReceipt(subreddit.disk, subreddit.scope, receipt);
  return reviews.slice(ended.length);
}

async function noteLargeChecked(subreddit: Subreddit, reviews: Review[]) {
  const large = reviews.filter(({ receipt }) => !receipt.details);
  if (!large.length || large.some(({ findings }) => findings.some(({ state }) => state === 'unchecked'))) return;
  const checked: LargeChecked = { version: 1, time: subreddit.now(), revision: lastByOtherTool(subreddit)?.id };
  await subreddit.disk.set(`large-checked/${subreddit.scope}`, checked);
}

async function check(subreddit: Subreddit, outbox: Outbox, isThorough: boolean): Promise<Review[] | undefined> {
  const { disk, scope, pages } = subreddit;
  let hasLookedAgain = false;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const { turnover } = outbox;
    const receipts = await receiptsIn(disk, scope);
    const reviews = receipts.length ? await reviewWhatIsDue(subreddit, outbox, receipts, isThorough) : [];
    // The pages may hold a change of ours whose receipt was not there yet.
    if (outbox.turnover !== turnover) continue;
    // Without the wiki's listing the pages can be of different ages, and a note that was moved seems to be on none.
    if (pages.lacksListing() && !hasLookedAgain && reviews.some((each) => newlyUndone(each).length)) {
      hasLookedAgain = true;
      await pages.list('badge');
      await pages.load({ level: 'all' }, 'badge');
      continue;
    }
    if (reviews.length) await actOn(subreddit, outbox, reviews, receipts);
    await noteLargeChecked(subreddit, reviews);
    return forgetOld(subreddit, reviews);
  }
  return undefined;
}

/** Checks every receipt, large ones too, against the kept pages. If it cannot alert just now, it still tells what it found. */
export function checkAllReceipts(subreddit: Subreddit, outbox: Outbox) {
  return subreddit.inTurn('check', async () => {
    const reviews = await check(subreddit, outbox, true).catch((error) => void explain(error));
    return reviews ?? review(subreddit, outbox, await receiptsIn(subreddit.disk, subreddit.scope));
  });
}

/** Checks the receipts against the kept pages, unless nothing has changed since the last check. Never rejects. */
export function checkReceipts(subreddit: Subreddit, outbox: Outbox) {
  return subreddit.inTurn('check', async () => {
    const today = Math.floor((subreddit.pages.listed.time ?? 0) / 86_400);
    const state = `${subreddit.pages.turnover} ${outbox.turnover} ${today}`;
    if (lastChecked.get(subreddit) === state) return;
    const reviews = await check(subreddit, outbox, false).catch((error) => void explain(error));
    if (reviews) lastChecked.set(subreddit, state);
  });
}
