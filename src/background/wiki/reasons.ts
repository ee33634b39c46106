// Edit reasons. They show in the mod log, so they name users and never quote a note.
import type { WikiChange } from '../../messages';

export const RESTORE_REASON = 'restore the last readable revision';
const SUMMARY_LENGTH = 200;
const VERBS = { add: 'create new', remove: 'delete', edit: 'edit', move: 'move' };

/** Lets us find our own write in the history when its reply was lost. */
export const newToken = () => crypto.randomUUID().replaceAll('-', '').slice(0, 12);

export const signed = (summary: string, token: string) =>
  `"${summary.replace(/[^ -~]/g, '?').slice(0, SUMMARY_LENGTH)}" via Sidenote [${token}]`;

export const isOurs = (reason: string) => / via Sidenote \[\w+\]$/.test(reason);

/** Unknown when the reason names nobody, or its list was cut short. */
function usersNamedIn(reason: string): string[] | undefined {
  const [summary = '', list] = /^"[^"]* on users? ([\w, -]+)"/.exec(reason) ?? [];
  return summary.length < SUMMARY_LENGTH ? list?.toLowerCase().split(', ') : undefined;
}

/** Whether a revision may have deleted, edited or put back a note on `user`, on purpose and not as half of a move. */
export function mayAlter(reason: string, user: string): boolean {
  const isDeliberate = isOurs(reason) ? !reason.startsWith('"move note') : /^\W*(delete|edit|prune)/i.test(reason);
  return isDeliberate && (usersNamedIn(reason)?.includes(user.toLowerCase()) ?? true);
}

export function summarise(changes: WikiChange[]): string {
  const verbs = new Set<string>();
  const users = new Set<string>();
  for (const change of changes) {
    if (change.kind === 'types') return 'update note types';
    if (change.kind === 'restore') return RESTORE_REASON;
    verbs.add(VERBS[change.kind]);
    users.add(change.note.user);
  }
  const notes = changes.length === 1 ? 'note' : `notes (${changes.length})`;
  return `${[...verbs].join(', ')} ${notes} on user${users.size > 1 ? 's' : ''} ${[...users].join(', ')}`;
}
