// Orders on disk, and the lines that tell of them.
import { lengthInWords } from '../../codec/bans';
import type { Note } from '../../codec/note';
import type { Order, OrderLine, Term } from '../../messages';
import type { ListEntry } from '../../reddit/bans';
import { isWithin } from '../../reddit/budget';
import type { Store } from '../storage';
import type { Subreddit } from '../subreddit';
import type { Destination } from './typed-notes';

export type Stage =
  /** Nothing has gone to Reddit. `wasUnknown`: an earlier try may have. */
  | { state: 'accepted'; wasUnknown?: boolean }
  /** Stored just before it goes, so that it never goes twice. `before` is what the list said until then. */
  | { state: 'sent'; before: ListEntry | null }
  | { state: 'done'; text: string }
  /** `inTheWay` is a ban or mute that the moderator had not seen. */
  | { state: 'failed'; text: string; inTheWay?: Term }
  | { state: 'unknown'; text: string; mayRepeat: boolean };

export interface StoredOrder {
  version: 2;
  id: string;
  press: string;
  /** The id of the request that last sent it again. */
  repeat?: string;
  /** When the moderator last asked for it. */
  at: number;
  subreddit: string;
  user: string;
  order: Order;
  /** The note that it came with. One without words is saved only once a ban has been lifted. */
  note: Note;
  saveTo: Destination;
  stage: Stage;
}

/** Has neither the user nor the terms, so it can be shown and dismissed, but not sent again. */
interface FirstVersion {
  version: 1;
  at: number;
  outcome?: { text: string; isFailure?: boolean };
}

export type Stored = StoredOrder | FirstVersion;

const DONE_KEPT_MS = 3600_000;
const LONGEST_SENDING_MS = 120_000;
const PREFIX = 'sent-ban';

export const orderKey = ({ scope }: Subreddit, id: string) => `${PREFIX}/${scope}/${id}`;

export const isUnsettled = (stored?: Stored): stored is StoredOrder =>
  stored?.version === 2 && (stored.stage.state === 'accepted' || stored.stage.state === 'sent');

/** Such as 'comment'. */
export const nounOf = (fullname: string) => (fullname.startsWith('t1_') ? 'comment' : 'post');

function doing({ order, user }: StoredOrder) {
  if (order.kind === 'remove') return `Removing the ${nounOf(order.item)} by u/${user}…`;
  if (!('length' in order)) return `Lifting the ${order.kind === 'unban' ? 'ban' : 'mute'} of u/${user}…`;
  return `${order.kind === 'ban' ? 'Banning' : 'Muting'} u/${user} ${lengthInWords(order.length)}…`;
}

function actionOf({ order, stage }: StoredOrder) {
  const mayRepeat = stage.state === 'failed' || (stage.state === 'unknown' && stage.mayRepeat);
  if (!mayRepeat) return undefined;
  if (!('length' in order)) return 'Try again';
  const verb = stage.state === 'failed' && stage.inTheWay ? 'Replace it' : 'Try again';
  return `${verb}: ${order.kind} ${lengthInWords(order.length)}`;
}

function firstVersionLine(id: string, subreddit: string, { outcome }: FirstVersion) {
  const line = { id, press: id, subreddit, user: '', kind: 'ban' as const, message: '' };
  if (outcome)
    return { ...line, state: outcome.isFailure ? ('failed' as const) : ('done' as const), text: outcome.text };
  const text = `It is not known whether a ban or mute took effect that was sent in r/${subreddit} before Sidenote’s update.`;
  return { ...line, state: 'unknown' as const, text };
}

export function lineOf(key: string, stored: Stored): OrderLine {
  const [, account = '', subreddit = '', id = ''] = key.split('/');
  if (stored.version === 1) return { account, ...firstVersionLine(id, subreddit, stored) };
  const { press, user, order, stage } = stored;
  return {
    id,
    press,
    account,
    subreddit: stored.subreddit,
    user,
    kind: order.kind,
    state: 'text' in stage ? stage.state : 'sending',
    text: 'text' in stage ? stage.text : doing(stored),
    message: 'message' in order ? order.message : '',
    item: ('item' in order && order.item) || undefined,
    action: actionOf(stored),
  };
}

/** The orders of an account, or of one `scope` of it, oldest first. Those that were done an hour ago are dropped. */
export async function storedOrders(disk: Store, scope: string): Promise<[key: string, stored: Stored][]> {
  const found: [string, Stored][] = [];
  for (const key of await disk.keys(`${PREFIX}/${scope}/`)) {
    const stored = await disk.get<Stored>(key);
    if (!stored) continue;
    // The first version promised to keep nothing for longer, whatever its outcome.
    const mayExpire = stored.version === 1 || stored.stage.state === 'done';
    if (mayExpire && !isWithin(stored.at, DONE_KEPT_MS)) await disk.delete(key);
    else found.push([key, stored]);
  }
  return found.sort(([, a], [, b]) => a.at - b.at);
}

/** Of all accounts: how many failed or are in doubt. One that a stopped worker left unsettled counts once it is late. */
export async function countFailedBans(disk: Store): Promise<number> {
  const needsAnswer = (stored: Stored) => {
    if (stored.version === 1)
      return isWithin(stored.at, DONE_KEPT_MS) && (stored.outcome?.isFailure ?? !stored.outcome);
    return 'text' in stored.stage ? stored.stage.state !== 'done' : !isWithin(stored.at, LONGEST_SENDING_MS);
  };
  return (await disk.list<Stored>(`${PREFIX}/`)).filter(needsAnswer).length;
}
