import { useState } from 'preact/hooks';
import type { NoteChange } from '../../codec/note';
import type { NoteType } from '../../codec/types';
import { ask } from '../../messages';
import { clockTime, plural } from '../../ui/format';
import { Button, Checkbox } from '../../ui/parts';
import { inSlices } from '../files/slices';
import { mayHaveToWait, timeToSave } from './budget';
import { ChangeLine } from './ChangeLine';
import { createCounter } from './counts';
import { Modal } from './Modal';
import { isNoteChange, type Plan, sizeOf } from './plan';
import { useComputed } from './useComputed';

const EXAMPLES = 8;

interface Props {
  plan: Plan;
  typesIn(subreddit: string): NoteType[];
  /** How many earlier changes in the plan's subreddits are not on the wiki yet. */
  waiting: number;
  onConfirm(plan: Plan): void;
  onClose(): void;
}

/** When the requests renew, if those that are left may not be enough for so many changes. */
async function waitBeforeSaving(changes: number) {
  const budget = await ask('requestsLeft', {}).catch(() => undefined);
  return changes && budget && mayHaveToWait(changes, budget) ? budget.renewsAt : null;
}

async function sumUp(plan: Plan, typesIn: Props['typesIn']) {
  const counter = createCounter();
  const users = new Set<string>();
  const examples: { change: NoteChange; types: NoteType[] }[] = [];
  let total = 0;
  for (const [subreddit, changes] of plan.changes) {
    const retyping = changes.find((change) => change.kind === 'types');
    const types = retyping ? [...retyping.after, ...retyping.before] : typesIn(subreddit);
    await inSlices(changes, (change) => {
      if (!isNoteChange(change)) return;
      counter.add(change);
      users.add(change.note.user.toLowerCase());
      if (total++ < EXAMPLES) examples.push({ change, types });
    });
  }
  const renewsAt = await waitBeforeSaving(sizeOf(plan));
  return { plan, counts: counter.text(), users: users.size, examples, more: total - examples.length, renewsAt };
}

function Timing({ size, waiting, renewsAt }: { size: number; waiting: number; renewsAt?: number | null }) {
  const time = timeToSave(size);
  return (
    <>
      {!time && renewsAt && (
        <p>Reddit’s rate limit is nearly used up, so saving may wait until {clockTime(renewsAt)}.</p>
      )}
      {time && <p>Saving takes {time}, and goes on after you close this page. Notes that you type go first.</p>}
      {waiting > 0 && (
        <p class="notice">Not on the wiki yet, and still to be saved: {plural(waiting, 'earlier change')}.</p>
      )}
    </>
  );
}

export function Preview({ plan: first, typesIn, waiting, onConfirm, onClose }: Props) {
  const { title, otherwise, warning, details, instead } = first;
  const [isTicked, setTicked] = useState(false);
  const { changes, remarks = first.remarks } = isTicked && otherwise ? otherwise : first;
  const summed = useComputed(() => sumUp({ ...first, changes }, typesIn), [changes]);
  if (!summed) return null;
  const { plan, counts, users, examples, more, renewsAt } = summed;
  return (
    <Modal title={title} onClose={onClose}>
      {!sizeOf(plan) && <p>There is nothing to change.</p>}
      {counts && (
        <p>
          If you confirm: <b>{counts}</b>, on {plural(users, 'user')}.
        </p>
      )}
      {warning && <p class="alert">{warning}</p>}
      {details}
      {otherwise && (
        <Checkbox checked={isTicked} onChange={setTicked}>
          {otherwise.label}
        </Checkbox>
      )}
      <Timing size={sizeOf(plan)} waiting={waiting} renewsAt={renewsAt} />
      {remarks?.map((remark) => (
        <p key={remark} class={counts ? 'hint' : undefined}>
          {remark}
        </p>
      ))}
      <ul class="rows">
        {examples.map((example) => (
          <li key={example.change}>
            <ChangeLine {...example} />
          </li>
        ))}
      </ul>
      {more > 0 && <p class="hint">and {more.toLocaleString('en')} more</p>}
      <div class="actions">
        {instead && (
          <Button
            onClick={() => {
              onClose();
              instead.act();
            }}
          >
            {instead.label}
          </Button>
        )}
        <Button onClick={onClose}>Cancel</Button>
        <Button kind="primary" disabled={!sizeOf(plan) || plan.changes !== changes} onClick={() => onConfirm(plan)}>
          Confirm
        </Button>
      </div>
    </Modal>
  );
}
