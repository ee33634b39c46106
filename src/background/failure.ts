import { PageError } from '../codec/json';
import { type Problem, type ProblemKind, problem, problemOf } from '../problems';
import { RedditError, type RedditErrorKind } from '../reddit/errors';
import { errorLog } from './error-log';

const KINDS: Record<RedditErrorKind, ProblemKind> = {
  'signed-out': 'signed-out',
  'no-permission': 'no-permission',
  'wiki-disabled': 'wiki-disabled',
  'too-large': 'full',
  conflict: 'unavailable',
  'not-found': 'refused',
  refused: 'refused',
  'rate-limited': 'rate-limited',
  unavailable: 'unavailable',
};

function classify(error: unknown): Problem {
  if (error instanceof PageError) return problem(error.kind, error.message);
  if (!(error instanceof RedditError)) return problemOf(error);
  const kind = KINDS[error.kind];
  return problem(kind, kind === 'unavailable' || kind === 'refused' ? error.message : undefined, error.retryAt);
}

export function explain(error: unknown): Problem {
  const found = classify(error);
  if (found.kind !== 'not-moderator') errorLog.add(found.kind, error);
  return found;
}
