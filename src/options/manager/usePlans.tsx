import { useState } from 'preact/hooks';
import type { NoteType } from '../../codec/types';
import { Job } from './Job';
import { cancel, forgetJob, lastJob, startPlan, startUndo } from './jobs';
import { Preview } from './Preview';
import type { Plan } from './plan';

/** Takes a plan through its preview, to Reddit, and back on Undo. `shown` is what there is to see of that. */
export function usePlans(account: string, place: string, typesIn: (subreddit: string) => NoteType[]) {
  const [proposed, setProposed] = useState<Plan>();
  const [job, setJob] = useState(() => lastJob(account, place));
  const [isSaving, setSaving] = useState(false);
  function run(plan: Plan) {
    setJob(startPlan(account, place, plan));
    setProposed(undefined);
    plan.onConfirm?.();
  }
  const shown = (
    <>
      {job && (
        <Job
          key={job}
          job={job}
          onSaving={setSaving}
          onCancel={() => cancel(place, job)}
          onUndo={() => setJob(startUndo(place, job))}
          onDismiss={() => {
            forgetJob(account, place);
            setJob(undefined);
          }}
        />
      )}
      {proposed && (
        <Preview
          key={proposed}
          plan={proposed}
          typesIn={typesIn}
          onClose={() => setProposed(undefined)}
          onConfirm={run}
        />
      )}
    </>
  );
  return { shown, isSaving, propose: (plan: Plan) => (plan.isSmall ? run(plan) : setProposed(plan)) };
}
