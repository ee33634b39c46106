import { PageError } from '../codec/json';
import { type Problem, type ProblemKind, problem, problemOf } from '../problems';
import { RedditError, type RedditErrorKind } from '../reddit/errors';

const KINDS: Partial<Record<RedditErrorKind, ProblemKind>> = {
  'too-large': 'full',
  conflict: 'unavailable',
  'wrong-way': 'blocked',
  'not-found': 'refused',
};
/** The other kinds' own wording says it all. */
const WITH_CAUSE: ProblemKind[] = ['unavailable', 'refused', 'blocked', 'closed'];
const PLAIN_WORDS = new Map([
  ['BAD_NUMBER', 'a number is out of range'],
  ['BAD_REQUEST', 'it did not accept what was sent'],
  ['BAD_STRING', 'a text has characters that it does not take'],
  ['CANT_RESTRICT_MODERATOR', 'they moderate this subreddit'],
  ['EDIT_CONFLICT', 'teammates were saving at the same moment'],
  ['INVALID_REVISION', 'it does not know that revision'],
  ['NO_THING_ID', 'the post or comment is gone'],
  ['NO_USER', 'no username was given'],
  ['RATELIMIT', 'it asks for a pause'],
  ['TOO_LONG', 'a text is too long'],
  ['USER_DOESNT_EXIST', 'it knows no such account'],
  ['WIKI_CREATE_ERROR', 'it could not create the page'],
]);
const KEPT = 20;

/** For bug reports: kinds and code positions only, since a message could quote a name or a note. */
export const errorLog = {
  recent: [] as { at: string; kind: string; where?: string; code?: string }[],
  onChange() {},
};

/** A code that is new to us still reads better as words. */
function inPlainWords({ message }: RedditError) {
  if (!/^[A-Z_]+$/.test(message)) return message;
  return PLAIN_WORDS.get(message) ?? message.toLowerCase().replaceAll('_', ' ');
}

function classify(error: unknown): Problem {
  if (error instanceof PageError) return problem(error.kind, error.message);
  if (!(error instanceof RedditError)) return problemOf(error);
  const kind = error.code === 'WIKI_DOWN' ? 'wiki-down' : (KINDS[error.kind] ?? (error.kind as ProblemKind));
  return problem(kind, WITH_CAUSE.includes(kind) ? inPlainWords(error) : undefined, error.retryAt);
}

/** What a moderator is told of an error. */
export function explain(error: unknown): Problem {
  const found = classify(error);
  if (found.kind === 'not-moderator') return found;
  const where =
    found.kind === 'unexpected' ? /[\w-]+\.[jt]s:\d+:\d+/.exec((error as Error)?.stack ?? '')?.[0] : undefined;
  const code = error instanceof RedditError ? error.code : undefined;
  const logged = { at: new Date().toISOString(), kind: found.kind, where, code };
  errorLog.recent = [...errorLog.recent, logged].slice(-KEPT);
  errorLog.onChange();
  return found;
}
