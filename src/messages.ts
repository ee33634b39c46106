// How the three runtimes talk. Only the requests' types are imported, so a tab carries none of their schemas.
import { BUILD, extension } from './extension';
import { ownProblem, type Problem, ProblemError } from './problems';
import type { Input, Output, RequestName } from './requests';

export type { Checked, Input, Output, RequestName } from './requests';
export type * from './requests/account';
export type * from './requests/accounts';
export type * from './requests/bans';
export type * from './requests/changes';
export type * from './requests/editor';
export type * from './requests/hints';
export type * from './requests/native-changes';
export type * from './requests/new-notes';
export type * from './requests/notes';
export type * from './requests/page-changes';
export type * from './requests/panel';
export type * from './requests/record';
export type * from './requests/revisions';
export type * from './requests/waiting';

export type Reply = { value: unknown } | { problem: Problem };
export type Event = { event: 'changed'; subreddit: string } | { event: 'account' } | { event: 'look-up'; user: string };

/** True in a tab that outlived an update or reload of the extension. */
export const isOrphaned = () => !extension.runtime?.id;

export async function ask<Name extends RequestName>(request: Name, input: Input<Name>): Promise<Output<Name>> {
  const send = async () =>
    (await extension.runtime.sendMessage({ request, input, build: BUILD })) as Reply & { build?: string };
  // The worker can die before it answers. Every request is safe to repeat.
  const reply = await send()
    .catch(() => new Promise((resume) => setTimeout(resume, 200)).then(send))
    .catch(() => undefined);
  if (!reply) throw new ProblemError(ownProblem(isOrphaned() ? 'updated' : 'unexpected'));
  if (reply.build !== BUILD) throw new ProblemError(ownProblem('other-build'));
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
