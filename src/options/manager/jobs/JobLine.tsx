import { useEffect } from 'preact/hooks';
import { ask, type Output } from '../../../messages';
import { isPassing } from '../../../problems';
import { explained } from '../../../ui/panel/Notices';
import { Button } from '../../../ui/parts';
import { useLoaded } from '../../../ui/useLoaded';
import { focusRow } from '../../inPlace';
import { Remedy } from '../../Remedy';
import { useAttempts } from '../../useAttempts';
import { cancel, type Job, retry, startUndo } from './job';
import { standingOf } from './standing';

interface Props {
  job: Job;
  /** Gets the Undo that takes this job's place. */
  onUndo(undo: Job): void;
  onOver?(job: Job): void;
  onDismiss?(): void;
}

async function progressOf(job: Job) {
  await job.handing;
  return ask('progress', { ids: job.sent.map(({ id }) => id) });
}

/** An Undo that was cut short leaves the change in force, so its button asks for that Undo again. */
function undoable(job: Job, isWhole: boolean, done = 0) {
  if (job.undoes && !isWhole) return job.isCancelled || job.stopped || done ? { ...job, ...job.undoes } : undefined;
  return job.canUndo && done > 0 ? job : undefined;
}

function Bar({ progress }: { progress?: Output<'progress'> }) {
  const { left = 1, done = 0, missed = 0 } = progress ?? {};
  return <progress aria-label="Saved" value={done + missed} max={left + done + missed} />;
}

/** Follows a job until it is on the wiki. Cancel and Undo each keep a place of their own. */
export function JobLine({ job, onUndo, onOver, onDismiss }: Props) {
  const { attempt, failure } = useAttempts();
  const loaded = useLoaded(() => progressOf(job), [job], { staleOn: () => true, willDo: () => true });
  const { state, text } = standingOf(job, loaded.value);
  const isOver = state === 'done' || state === 'cut-short';
  useEffect(() => {
    if (isOver) onOver?.(job);
  }, [isOver, onOver, job]);

  async function press(action: () => unknown) {
    focusRow();
    await attempt(action);
    loaded.reload();
  }

  const holdUp = isOver ? undefined : (failure ?? loaded.problem ?? loaded.value?.problem);
  const target = isOver ? undoable(job, state === 'done', loaded.value?.done) : undefined;
  const mayCancel = state === 'saving' || (state === 'cancelling' && failure);
  return (
    <div class="notice job" tabIndex={-1}>
      <div>
        <span role="status">
          <b>{job.title}</b>: {text} {holdUp && explained(holdUp)}
        </span>{' '}
        {holdUp && <Remedy problem={holdUp} subreddit={job.sent[0]?.subreddit} />}{' '}
        {holdUp && !isPassing(holdUp) && <Button onClick={() => press(() => retry(job))}>Try again</Button>}
        {!isOver && <Bar progress={loaded.value} />}
      </div>
      <span>{mayCancel && <Button onClick={() => press(() => cancel(job))}>Cancel</Button>}</span>
      <span>{target && <Button onClick={() => press(() => onUndo(startUndo(target)))}>Undo</Button>}</span>
      <span>
        {isOver && onDismiss && (
          <Button kind="quiet" label="Close this notice" onClick={onDismiss}>
            ×
          </Button>
        )}
      </span>
    </div>
  );
}
