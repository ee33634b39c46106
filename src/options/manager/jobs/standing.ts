// What may truly be said of a job, from what the worker has stored about it.
import type { Output } from '../../../messages';
import { isPassing } from '../../../problems';
import { plural } from '../../../ui/format';
import type { Job } from './job';

export interface Standing {
  state: 'saving' | 'cancelling' | 'done' | 'cut-short';
  text: string;
}

function leftAlone(missed: number) {
  const verb = missed > 1 ? 'were' : 'was';
  return `${plural(missed, 'note')} had been changed or deleted by somebody else meanwhile, and ${verb} left alone.`;
}

function ending({ total, stopped, isCancelled }: Job, { done, missed, mayBeSaved }: Output<'progress'>): Standing {
  const certain = done ? `${plural(done, 'change')} had been saved.` : 'Nothing was saved.';
  const saved = mayBeSaved ? 'Some of it may have been saved: see Recent changes.' : certain;
  if (stopped) return { state: 'cut-short', text: `stopped. ${stopped} ${saved}` };
  // It may have been discarded in another tab, so the counts decide as well.
  if (isCancelled || done + missed < (total ?? 0)) return { state: 'cut-short', text: `cancelled. ${saved}` };
  if (!done) return { state: 'cut-short', text: `nothing was changed. ${missed ? leftAlone(missed) : ''}` };
  return { state: 'done', text: missed ? `done. ${leftAlone(missed)}` : 'done.' };
}

/** Without `progress`, the worker does not have all of the job yet. */
export function standingOf(job: Job, progress?: Output<'progress'>): Standing {
  if (progress && !progress.left) return ending(job, progress);
  if (job.isCancelled) return { state: 'cancelling', text: 'cancelled. Checking what had reached Reddit…' };
  const { left = 0, done = 0, missed = 0 } = progress ?? {};
  const total = job.total ?? left + done + missed;
  const counts = total > 1 ? `, ${(done + missed).toLocaleString('en')} of ${total.toLocaleString('en')}` : '';
  const isStuck = progress?.problem && !isPassing(progress.problem);
  return { state: 'saving', text: isStuck ? `held up${counts}.` : `saving${counts}…` };
}
