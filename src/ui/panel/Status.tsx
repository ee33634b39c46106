// Lines about what was just done. Each is worded from what the worker has stored, so it is true now.
import { ask, type Output } from '../../messages';
import { isPassing } from '../../problems';
import { changeIn, useLoaded } from '../useLoaded';
import type { Report } from './useDeeds';

function wordsFor({ what, done, removes }: Report, outcome?: Output<'noteOutcome'>) {
  const { state = 'saving', problem } = outcome ?? {};
  if (state === 'saved') return done;
  if (problem && isPassing(problem)) return `${what} is kept, and waits to be sent.`;
  if (state === 'saving') return `${what} is being saved…`;
  return `${what} is not saved. ${(removes && problem?.message) || ''}`;
}

export function StatusLine({ report, subreddit }: { report: Report; subreddit: string }) {
  const { id, done, remark } = report;
  const { value } = useLoaded(async () => (id ? ask('noteOutcome', { subreddit, id }) : undefined), [id], {
    staleOn: changeIn(subreddit),
    willDo: () => true,
  });
  return (
    <p>
      {id ? wordsFor(report, value) : done} {remark}
    </p>
  );
}
