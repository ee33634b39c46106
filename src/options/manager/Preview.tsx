import { useState } from 'preact/hooks';
import type { NoteChange } from '../../codec/note';
import type { NoteType } from '../../codec/types';
import { plural } from '../../ui/format';
import { Button, Checkbox } from '../../ui/parts';
import { inSlices } from '../files/slices';
import { timeToSave } from './budget';
import { ChangeLine } from './ChangeLine';
import { createCounter } from './counts';
import { Modal } from './Modal';
import { isNoteChange, type Plan, sizeOf } from './plan';
import { useComputed } from './useComputed';

const EXAMPLES = 8;

interface Props {
  plan: Plan;
  typesIn(subreddit: string): NoteType[];
  onConfirm(plan: Plan): void;
  onClose(): void;
}

async function sumUp(plan: Plan, typesIn: Props['typesIn']) {
  const [counter, users] = [createCounter(), new Set<string>()];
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
  return { plan, counts: counter.text(), users: users.size, examples, more: total - examples.length };
}

export function Preview({ plan: first, typesIn, onConfirm, onClose }: Props) {
  const { title, otherwise, warning, remarks } = first;
  const [isTicked, setTicked] = useState(false);
  const changes = (isTicked && otherwise ? otherwise : first).changes;
  const summed = useComputed(() => sumUp({ ...first, changes }, typesIn), [changes]);
  if (!summed) return null;
  const { plan, counts, users, examples, more } = summed;
  const time = timeToSave(sizeOf(plan));
  return (
    <Modal title={title} onClose={onClose}>
      {!sizeOf(plan) && <p>There is nothing to change.</p>}
      {counts && (
        <p>
          If you confirm: <b>{counts}</b>, on {plural(users, 'user')}.
        </p>
      )}
      {warning && <p class="alert">{warning}</p>}
      {first.details}
      {time && <p>Saving takes {time}, and goes on after you close this page. Notes that you type go first.</p>}
      {otherwise && (
        <Checkbox checked={isTicked} onChange={setTicked}>
          {otherwise.label}
        </Checkbox>
      )}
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
        <Button onClick={onClose}>Cancel</Button>
        <Button kind="primary" disabled={!sizeOf(plan) || plan.changes !== changes} onClick={() => onConfirm(plan)}>
          Confirm
        </Button>
      </div>
    </Modal>
  );
}
