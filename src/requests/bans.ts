// Orders: the bans, mutes, removals and liftings that go with a note.
import * as v from 'valibot';
import { type BanLength, MAX_MESSAGE_LENGTH } from '../codec/bans';
import { nativeLength } from '../codec/labels';
import { unfilledIn } from '../codec/macros';
import type { Rules } from '../codec/rules';
import type { NoteType } from '../codec/types';
import type { Problem } from '../problems';
import { id, sent, subreddit, text, user } from './fields';
import { banLength } from './team-config';

export type RestrictionKind = 'ban' | 'mute';
export type Term = 'temporary' | 'permanent';

/** A ban or mute that is in force. */
export interface Restriction {
  kind: RestrictionKind;
  term: Term;
  /** Such as 'Banned, with 2 days left.' */
  text: string;
  mayLift?: boolean;
}

/** What the panel's form has to know before it offers anything. */
export interface FormSetup {
  /** Null while the team's settings are unread. */
  team: { types: NoteType[]; rules: Rules } | null;
  /** Why they could not be read. */
  problem?: Problem;
  /** Why that is not offered. `reddit` is any note in Reddit's own mod notes, and `copy` a usernote's copy there. */
  refusals: Partial<Record<RestrictionKind | 'remove' | 'reddit' | 'copy', string>>;
  restrictions: Restriction[];
  lastBan?: { length: BanLength; time: number };
  /** The step after the last ban on the team's ladder. */
  nextLength?: BanLength;
  /** There may be a later ban than `lastBan`. */
  isRecordUnread: boolean;
}

/** How an order has fared, from what is on disk. */
export interface OrderLine {
  id: string;
  /** The id of the `saveNote` that it came with. */
  press: string;
  account: string;
  subreddit: string;
  user: string;
  kind: Order['kind'];
  state: 'sending' | 'done' | 'failed' | 'unknown';
  text: string;
  /** For the user. */
  message: string;
  /** The post or comment that it is about. */
  item?: string;
  /** What sending it again would do, where that is safe. */
  action?: string;
}

const filledIn = (what: string) =>
  v.check(
    (typed: string) => !unfilledIn(typed),
    ({ input }) => `${what} still has ${unfilledIn(input)}`,
  );

const message = v.pipe(
  text,
  v.trim(),
  v.check(
    (typed) => nativeLength(typed) <= MAX_MESSAGE_LENGTH,
    `a message to the user holds at most ${MAX_MESSAGE_LENGTH.toLocaleString('en')} characters, and a line break counts as two`,
  ),
  filledIn('the message to the user'),
);
const kind = v.picklist(['ban', 'mute']);
const item = v.pipe(text, v.regex(/^t[13]_[a-z\d]+$/i, 'that is not a post or a comment'));

const restricting = v.object({
  kind,
  length: banLength,
  message,
  /** For the ban list, where the typed note follows it. Reddit keeps only its start. */
  note: v.pipe(
    text,
    filledIn('the note for the ban list'),
    v.transform((note) => note.slice(0, MAX_MESSAGE_LENGTH)),
  ),
  /** The user's own post or comment that it is for. */
  item: v.nullable(item),
  /** The one in force that the moderator has seen. None is sent over another, or over a longer one. */
  replaces: v.nullable(v.picklist(['temporary', 'permanent'])),
});

const order = v.variant('kind', [
  restricting,
  v.object({ kind: v.literal('remove'), item }),
  v.object({ kind: v.picklist(['unban', 'unmute']) }),
]);

export type Order = v.InferOutput<typeof order>;
export type RestrictingOrder = v.InferOutput<typeof restricting>;

export const orders = v.pipe(
  v.array(order),
  v.check(
    (list) => new Set(list.map(({ kind }) => kind.replace('un', ''))).size === list.length,
    'one save bans, mutes or removes only once',
  ),
);

export const bansRequests = {
  forTabs: {
    formSetup: v.object({ subreddit, user, opening: id, ticked: v.array(kind) }),
    orders: v.object({ subreddit: v.optional(subreddit) }),
    ordersSettled: v.object({ subreddit, press: id }),
    sendOrderAgain: v.object({ ...sent, of: id }),
    dismissOrder: v.object({ subreddit, id }),
  },
  forOurPages: {
    moderators: v.object({ subreddit }),
  },
};

export interface BansReplies {
  /** Looks at the list of the banned, or of the muted, once for each `opening` in which that is ticked. */
  formSetup: FormSetup;
  /** Those that failed or are in doubt, and the last hour's others, oldest first. Without a subreddit: in all. */
  orders: OrderLine[];
  /** Answers once none of that press's orders is being sent. */
  ordersSettled: OrderLine[];
  /** Answers with the outcome; null where the order has been dismissed. */
  sendOrderAgain: OrderLine | null;
  dismissOrder: null;
  /** In lower case, and up to an hour old. */
  moderators: string[];
}
