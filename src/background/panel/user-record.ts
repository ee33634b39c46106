// Reddit's record of what moderators did to a user, put into words. Pure.
import { type BanLength, lengthInWords } from '../../codec/bans';
import { storedAs } from '../../codec/entities';
import type { Action, Restriction, RestrictionKind, ShownNote } from '../../messages';
import { type ModAction, type ModNote, PAGE_SIZE, type UserRecord } from '../../reddit/mod-notes';

const DAY = 86_400;
const KINDS: Record<string, Action['kind']> = {
  REMOVAL: 'removal',
  SPAM: 'removal',
  APPROVAL: 'approval',
  BAN: 'ban',
  MUTE: 'mute',
};
export const PAST = { ban: 'banned', mute: 'muted' };
/** Reddit's word for a removal that has no reason. */
const NO_DETAILS = /^(remove|spam|confirm_spam|confirm_ham|unspam)$/;

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

const isLifting = ({ action }: ModAction) => action.startsWith('un');
const isReason = ({ action }: ModAction) => action === 'addremovalreason';

function lengthOf({ details }: ModAction): BanLength | null {
  if (/permanent/.test(details)) return 'permanent';
  return Number(/(\d+) days?/.exec(details)?.[1]) || null;
}

/** A comment's id alone makes no permalink. This listing shows it, and the request `threadOf` finds its thread. */
function linkTo(fullname: string | null) {
  if (fullname?.startsWith('t3_')) return `l,${fullname.slice(3)}`;
  return fullname?.startsWith('t1_') ? `https://old.reddit.com/api/info?id=${encodeURIComponent(fullname)}` : null;
}

/** One of Reddit's own notes, in the shape of a usernote. */
export const asShown = ({ id, user, text, time, moderator, label, fullname }: ModNote): ShownNote => ({
  nativeId: id,
  user,
  text: storedAs(text),
  time,
  moderator,
  type: label,
  link: linkTo(fullname),
});

function titleOf(entry: ModAction, kind: Action['kind']) {
  if (kind === 'ban' || kind === 'mute') {
    if (isLifting(entry)) return `Un${PAST[kind]}`;
    const length = lengthOf(entry);
    return capitalised(length ? `${PAST[kind]} ${lengthInWords(length)}` : PAST[kind]);
  }
  const thing = entry.fullname?.startsWith('t3_') || entry.action.endsWith('link') ? 'Post' : 'Comment';
  return `${thing} ${kind === 'approval' ? 'approved' : 'removed'}${entry.type === 'SPAM' ? ' as spam' : ''}`;
}

/** Flair, locks and invitations are left out. A removal's reason, which Reddit records apart, joins the removal. */
export function actionsIn({ actions }: UserRecord): Action[] {
  return actions.flatMap((entry) => {
    const { id, time, moderator, fullname, details } = entry;
    const kind = KINDS[entry.type];
    if (!kind || isReason(entry)) return [];
    const reason = kind === 'removal' && actions.find((other) => isReason(other) && other.fullname === fullname);
    const words = [kind === 'removal' && !NO_DETAILS.test(details) && details, (reason || entry).description];
    const text = words.filter(Boolean).join(': ');
    return { id, kind, title: titleOf(entry, kind), text, time, moderator, link: linkTo(fullname) };
  });
}

/** Such as 'today', '3 days ago' or 'in March'. */
function whenOf(time: number, now: number) {
  const [date, today] = [new Date(time * 1000), new Date(now * 1000)];
  const daysAgo = Math.round((Date.parse(today.toDateString()) - Date.parse(date.toDateString())) / (DAY * 1000));
  if (daysAgo <= 0) return 'today';
  if (daysAgo <= 31) return `${counted(daysAgo, 'day')} ago`;
  const year = date.getFullYear() === today.getFullYear() ? undefined : 'numeric';
  return `in ${date.toLocaleDateString('en', { month: 'long', year })}`;
}

/** An item counts once however often it was removed, and not at all if it was then approved. */
function removalsIn(actions: ModAction[]) {
  const lastWord = new Map<string, Action['kind']>();
  for (const entry of actions.toReversed()) {
    const kind = KINDS[entry.type];
    if ((kind === 'removal' || kind === 'approval') && !isReason(entry)) lastWord.set(entry.fullname ?? entry.id, kind);
  }
  return [...lastWord.values()].filter((kind) => kind === 'removal').length;
}

const imposed = (actions: ModAction[], kind: RestrictionKind) =>
  actions.filter((entry) => KINDS[entry.type] === kind && !isLifting(entry));

/** Such as `['3 removals', 'banned once, in March']`. Times are in seconds. */
export function summaryOf({ actions, isPartial }: UserRecord, now: number): string[] {
  const removals = removalsIn(actions);
  const parts = removals ? [counted(removals, 'removal')] : [];
  for (const kind of ['ban', 'mute'] as const) {
    const [last, ...earlier] = imposed(actions, kind);
    const times = ['once,', 'twice, last'][earlier.length] ?? `${earlier.length + 1} times, last`;
    if (last) parts.push(`${PAST[kind]} ${times} ${whenOf(last.time, now)}`);
  }
  return isPartial ? [...parts, `counting only Reddit’s newest ${PAGE_SIZE} entries`] : parts;
}

/** The bans whose length the record gives. */
export const bansIn = ({ actions }: UserRecord) =>
  imposed(actions, 'ban').flatMap((entry) => {
    const length = lengthOf(entry);
    return length ? { length, time: entry.time } : [];
  });

/** The days that are left of a ban or mute, with their fraction; 'unknown' where Reddit does not say. */
export type Left = number | 'permanent' | 'unknown';

/** What the newest ban or mute in the record leaves in force; null where it leaves none. */
export function leftIn({ actions }: UserRecord, kind: RestrictionKind, now: number): Left | null {
  const last = actions.find(({ type }) => KINDS[type] === kind);
  const length = last && !isLifting(last) ? lengthOf(last) : null;
  if (!last || typeof length !== 'number') return length;
  const left = length - Math.max(0, now - last.time) / DAY;
  return left > 0 ? left : null;
}

/** A day that has begun counts, so that a ban of three days does not start with two. */
export function restrictionOf(kind: RestrictionKind, left: Left): Restriction {
  const state = capitalised(PAST[kind]);
  if (left === 'permanent') return { kind, term: 'permanent', text: `${state} permanently.` };
  if (left === 'unknown') return { kind, term: 'temporary', text: `${state}.` };
  const span = left <= 1 ? 'less than a day' : counted(Math.ceil(left), 'day');
  return { kind, term: 'temporary', text: `${state}, with ${span} left.` };
}
