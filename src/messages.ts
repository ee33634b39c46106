import type { Handlers } from './background/handlers';
import type { Note, NoteChange } from './codec/note';
import type { NoteType } from './codec/types';
import { extension } from './extension';
import { fail, type Problem, ProblemError } from './problems';

export type NativeChange = { kind: 'native-add'; note: Note } | { kind: 'native-remove'; note: Note; id: string };

export type WikiChange =
  | NoteChange
  | { kind: 'types'; before: NoteType[]; after: NoteType[] }
  | { kind: 'restore'; page: string; revision: string };

export type Change = WikiChange | NativeChange;

/** Marks a note whose change has been accepted but is not on Reddit yet. */
export interface Waiting {
  id: string;
  problem?: Problem;
}

export interface ShownNote extends Note {
  waiting?: Waiting;
  /** Set on Reddit's own mod notes; empty while one is being saved. */
  nativeId?: string;
}

/** What a tab learns about one subreddit. */
export interface View {
  account: string;
  subreddit: string;
  types: NoteType[];
  /** One list for each user asked about, in that order. */
  notes: ShownNote[][];
  problem?: Problem;
  /** Set when the notes come from the last readable revision of a damaged page: its time. */
  readableAt?: number;
  wasPublic: boolean;
  /** The team archives notes to put them out of sight, not to make room. */
  hidesArchived: boolean;
  /** How full the page is, from 0 to 1; null where it cannot fill up. */
  fullness: number | null;
}

export type Event = { event: 'changed'; subreddit: string } | { event: 'account' } | { event: 'look-up'; user: string };

export type Reply = { value: unknown } | { problem: Problem };
type Input<Name extends keyof Handlers> = Parameters<Handlers[Name]['run']>[0];
export type Output<Name extends keyof Handlers> = Awaited<ReturnType<Handlers[Name]['run']>>;

/** True in a tab that outlived an update or reload of the extension. */
export const isOrphaned = () => !extension.runtime?.id;

export async function ask<Name extends keyof Handlers>(request: Name, input: Input<Name>): Promise<Output<Name>> {
  const send = async () => (await extension.runtime.sendMessage({ request, input })) as Reply;
  // The worker can die before it answers. Every request is safe to repeat.
  const reply = await send()
    .catch(() => new Promise((resume) => setTimeout(resume, 200)).then(send))
    .catch(() => undefined);
  if (!reply) return fail(isOrphaned() ? 'updated' : 'unexpected');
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
