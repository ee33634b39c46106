// What a line of the check says. None names a user or a subreddit, so that a report can be shared.
import type { CheckLine } from '../../messages';
import { causeOf, isPassing } from '../../problems';
import { isRedditError, unexpectedReply } from '../../reddit/errors';
import { explain } from '../failure';
import { NoRequestsLeft } from './prober';

export type CheckResult = Omit<CheckLine, 'name'>;
export type Listing<Item> = { data?: { children?: Item[]; after?: string | null } };

export const passed = (detail: string): CheckResult => ({ result: 'passed', detail });
export const failed = (detail: string): CheckResult => ({ result: 'failed', detail });
export const notTried = (detail: string): CheckResult => ({ result: 'not tried', detail });

export function assume(isSo: unknown): asserts isSo {
  if (!isSo) throw unexpectedReply();
}

export function itemsOf<Item>({ data }: Listing<Item>): Item[] {
  assume(Array.isArray(data?.children));
  return data.children;
}

function causeIn(error: unknown) {
  if (isRedditError(error, 'wrong-way')) return `Reddit refuses it (${error.message}).`;
  const problem = explain(error);
  // The advice on these is meant for a change that waits.
  return isPassing(problem) || problem.kind === 'refused' ? causeOf(problem) : problem.message;
}

/** The cause comes first, and then what it means for the moderator. */
export function outcomeOf(error: unknown, consequence: string): CheckResult {
  if (isRedditError(error, 'rate-limited')) return notTried('Reddit’s rate limit is reached. Check again later.');
  if (error instanceof NoRequestsLeft) return notTried('The check had used its 12 requests.');
  return failed(`${causeIn(error)} ${consequence}`);
}
