// The requests and events between the three runtimes, and their data.
import type { Note, NoteChange } from './codec/note';
import type { Rules } from './codec/rules';
import type { NoteType } from './codec/types';
import { extension } from './extension';
import { ownProblem, type Problem, ProblemError } from './problems';

export type NativeChange = { kind: 'native-add'; note: Note } | { kind: 'native-remove'; note: Note; id: string };

export type WikiChange =
  | NoteChange
  | { kind: 'types'; before: NoteType[]; after: NoteType[] }
  | { kind: 'rules'; before: Partial<Rules>; after: Partial<Rules> }
  | { kind: 'restore'; page: string; revision: string };

export type Change = WikiChange | NativeChange;

/** Marks a note whose change has been accepted but is not on Reddit yet. */
export interface Waiting {
  id: string;
  /** Set where one of several offered changes can be repeated or discarded by itself. */
  index?: number;
  problem?: Problem;
  /** What an offered edit would replace. */
  instead?: Pick<Note, 'text' | 'type'>;
}

export interface ShownNote extends Note {
  waiting?: Waiting;
  /** Set on Reddit's own mod notes; empty while one is being saved. */
  nativeId?: string;
}

/** What is known of one subreddit, apart from its notes. */
export interface Heading {
  account: string;
  subreddit: string;
  types: NoteType[];
  rules: Rules;
  problem?: Problem;
  /** There is no copy of the notes, so an empty list means nothing. `problem.retryAt` says when one may come. */
  isUnread: boolean;
  /** Set while Reddit cannot be asked: when the kept copy was last known to be current, in seconds. */
  keptAt?: number;
  /** Set when the notes come from the last readable revision of a damaged page: its time. */
  readableAt?: number;
  wasPublic: boolean;
  /** The team archives notes to put them out of sight, not to make room. */
  hidesArchived: boolean;
  /** How full the page is, from 0 to 1; null where it cannot fill up. */
  fullness: number | null;
}

/** What a tab learns about one subreddit. */
export interface View extends Heading {
  /** One list for each user asked about, in that order. */
  notes: ShownNote[][];
  /** For each of those users, the other subreddits whose kept pages have notes on them. */
  elsewhere: string[][];
}

/** The manager fetches notes a page at a time, and again only when that page's version changes. */
export interface Outline extends Heading {
  parts: { page: string; version: string; revision: string; readable?: Revision }[];
  /** False until the layout, the types, the rules and every archive page have been read. */
  isWhole: boolean;
  pending: { change: NoteChange; mark: { waiting: Waiting } }[];
}

export type RestrictionKind = 'ban' | 'mute';

/** A ban or mute that is in force. */
export interface Restriction {
  kind: RestrictionKind;
  text: string;
  mayLift?: boolean;
}

/** Something that a moderator did, from Reddit's record. */
export interface Action extends Pick<Note, 'time' | 'moderator' | 'link' | 'text'> {
  id: string;
  kind: 'removal' | 'approval' | RestrictionKind;
  /** Such as 'Comment removed'. */
  title: string;
}

/** What Reddit itself has on a user. */
export interface History {
  notes: ShownNote[];
  actions: Action[];
  /** Such as '3 removals'. */
  summary: string[];
  restrictions: Restriction[];
  /** Why it could not be fetched. */
  problem?: Problem;
}

export interface BanForm {
  /** Why that is not offered. */
  refusals: Partial<Record<RestrictionKind, string>>;
  /** The team's macro, filled in as far as it can be: for the user, and for moderators. */
  message: string;
  note: string;
}

export interface Ban {
  kind: RestrictionKind;
  user: string;
  link: string | null;
  /** Null is for good. */
  days: number | null;
  message: string;
  /** For moderators. */
  note: string;
  /** The moderator has seen that there is one already. Otherwise none is sent over another. */
  isChange: boolean;
}

/** How a ban, or a note in one subreddit, has fared. */
export interface Outcome {
  text: string;
  isFailure?: boolean;
  mayRetry?: boolean;
  /** An accepted note, of which `noteOutcome` tells more. */
  note?: { subreddit: string; id: string };
}

export interface Revision {
  id: string;
  time: number;
  author: string | null;
  reason: string;
}

export interface UserStatus {
  /** A shadow-banned account looks deleted. */
  state: 'active' | 'suspended' | 'deleted';
  /** As Reddit spells it. */
  name: string;
  /** The newest thing that the profile shows, which may hide newer ones. */
  lastActive?: number | null;
}

export interface Unsent {
  id: string;
  account: string;
  problem?: Problem;
  left: number;
  /** Null for another account's. A line has an `index` where it can be repeated or discarded by itself. */
  details: { subreddit: string; lines: ({ what: string; text: string } & Pick<Waiting, 'index' | 'instead'>)[] } | null;
}

export interface CheckLine {
  name: string;
  result: 'passed' | 'failed' | 'not tried';
  /** What that means for the moderator. It holds no names, notes or tokens. */
  detail: string;
}

type In = { subreddit: string };
type At = In & { page: string; revision: string };
/** `id` is made by the sender, so that a repeated request counts once. `account` is who they saw themselves as. */
type Sent = In & { id: string; account: string };
/** A note as it was typed. `mayLink` says that there is something to link to. */
type Typed = Sent & { note: Note; saveTo: 'wiki' | 'reddit' | 'both'; mayLink: boolean };

export interface Requests {
  /** With Reddit out of reach it answers from the kept list, even when asked for a fresh one. */
  account(input: { fresh: boolean }): { name: string; subreddits: string[]; withoutWiki: string[] };
  /** Answers from the kept pages where there are any, then looks for changes. */
  notes(input: In & { users: string[] }): View;
  /** For looking through many subreddits, where older notes will do. */
  notesElsewhere(input: In & { user: string }): View;
  /** A tab in view says 'if old' every 30 seconds, the panel 'now', and the manager 'everything now'. */
  refresh(input: In & { when: 'if old' | 'now' | 'everything now' }): null;
  /** Asks Reddit once for each `opening`, which is an id that the panel makes. */
  history(input: In & { user: string; opening: string }): History;
  /** The address of a comment, by its `t1_` id; null where Reddit does not know it. */
  threadOf(input: { comment: string }): string | null;
  newestNativeNotes(input: In & { users: string[] }): ShownNote[][];
  userStatus(input: { user: string }): UserStatus;
  change(input: Sent & { user: string; change: NoteChange | NativeChange }): View;
  /** Holds a new note or an edit to the team's rules. `bans` are only checked, so that a slip in one saves nothing. */
  saveNote(input: Typed & { replaces?: Note; bans: Ban[] }): View;
  /** For another subreddit, whose type is found by its key or else by `label`. */
  copyNote(input: Typed & { label: string }): Outcome;
  noteOutcome(input: In & { id: string }): Outcome;
  banForm(input: In & { user: string; link: string | null; ticked: RestrictionKind[] }): BanForm;
  restrict(input: Sent & Ban): Outcome;
  lift(input: Sent & { user: string; kind: RestrictionKind }): Outcome;
  /** Drops what is left of the earlier changes `of`, and reverses what they did. Its own id can be undone too. */
  undo(input: Sent & { of: string[] }): null;
  /** Also "Put back", for what another tool overwrote. */
  retry(input: { id: string; index?: number }): null;
  discard(input: { id: string; index?: number }): null;
  dismissWasPublic(input: In): null;
  openOptions(input: { route: string }): null;
  badgesHidden(input: { areHidden: boolean }): null;

  // The rest are for our own pages only.
  bulkChange(input: Sent & { changes: WikiChange[] }): null;
  /** Of these changes: how many still wait, took effect or were so already, and found their note changed or gone. */
  progress(input: { ids: string[] }): { left: number; done: number; missed: number; problem?: Problem };
  unsent(input: { maxLines: number }): Unsent[];
  /** Without `load` it makes no request, and the count is null where no page is kept. */
  count(input: In & { load: boolean }): Heading & { count: number | null };
  /** Reads what is missing while the budget allows; if not, `problem` is 'rate-limited' and says when to ask again. */
  outline(input: In & { fresh?: boolean }): Outline;
  notesOnPage(input: In & { page: string }): Note[];
  revisions(input: In & { page: string; after: string | null }): { items: Revision[]; after: string | null };
  changesIn(input: At & { earlier: string[] }): NoteChange[];
  notesAt(input: At): Note[];
  /** Answers are kept for two days. Fails as 'rate-limited', with `retryAt`, while 30 or fewer requests remain. */
  checkUser(input: { user: string; withActivity: boolean }): UserStatus;
  check(input: { subreddit?: string }): CheckLine[];
  diagnostics(input: Record<string, never>): { unsent: string[]; recentErrors: object[] };
}

export type Input<Name extends keyof Requests> = Parameters<Requests[Name]>[0];
export type Output<Name extends keyof Requests> = ReturnType<Requests[Name]>;
export type Reply = { value: unknown } | { problem: Problem };
export type Event = { event: 'changed'; subreddit: string } | { event: 'account' } | { event: 'look-up'; user: string };

/** True in a tab that outlived an update or reload of the extension. */
export const isOrphaned = () => !extension.runtime?.id;

export async function ask<Name extends keyof Requests>(request: Name, input: Input<Name>): Promise<Output<Name>> {
  const send = async () => (await extension.runtime.sendMessage({ request, input })) as Reply;
  // The worker can die before it answers. Every request is safe to repeat.
  const reply = await send()
    .catch(() => new Promise((resume) => setTimeout(resume, 200)).then(send))
    .catch(() => undefined);
  if (!reply) throw new ProblemError(ownProblem(isOrphaned() ? 'updated' : 'unexpected'));
  if ('problem' in reply) throw new ProblemError(reply.problem);
  return reply.value as Output<Name>;
}

export function onEvent(listener: (event: Event) => void) {
  const onMessage = (message: unknown) => {
    if ((message as Partial<Event> | null)?.event) listener(message as Event);
    return undefined;
  };
  extension.runtime.onMessage.addListener(onMessage);
  return () => {
    if (!isOrphaned()) extension.runtime.onMessage.removeListener(onMessage);
  };
}
