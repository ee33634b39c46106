import type { NoteChange } from '../../codec/note';
import type { NoteType } from '../../codec/types';
import { plural } from '../../ui/format';
import { Button } from '../../ui/parts';
import { ChangeLine } from './ChangeLine';
import { Modal } from './Modal';
import { changesOf, isNoteChange, type Plan } from './plan';

const EXAMPLES = 8;
const VERBS = { add: 'added', remove: 'deleted', edit: 'changed', move: 'moved' };

interface Props {
  plan: Plan;
  types: NoteType[];
  onConfirm(): void;
  onClose(): void;
}

export function countsOf(changes: NoteChange[]): string {
  const counts = Object.entries(VERBS).map(
    ([kind, verb]) => [changes.filter((change) => change.kind === kind).length, verb] as const,
  );
  return counts.flatMap(([count, verb]) => (count ? `${plural(count, 'note')} ${verb}` : [])).join(', ');
}

export function Preview({ plan, types, onConfirm, onClose }: Props) {
  const all = changesOf(plan);
  const changes = all.filter(isNoteChange);
  const users = new Set(changes.map(({ note }) => note.user.toLowerCase())).size;
  return (
    <Modal title={plan.title} onClose={onClose}>
      {!all.length && <p>There is nothing to change.</p>}
      {changes.length > 0 && (
        <p>
          <b>{countsOf(changes)}</b>, on {plural(users, 'user')}.
        </p>
      )}
      {plan.remarks?.map((remark) => (
        <p key={remark} class="hint">
          {remark}
        </p>
      ))}
      <ul class="rows">
        {changes.slice(0, EXAMPLES).map((change) => (
          <li key={change}>
            <ChangeLine change={change} types={types} />
          </li>
        ))}
      </ul>
      {changes.length > EXAMPLES && <p class="hint">and {(changes.length - EXAMPLES).toLocaleString('en')} more</p>}
      <div class="actions">
        <Button onClick={onClose}>Cancel</Button>
        <Button kind="primary" disabled={!all.length} onClick={onConfirm}>
          Confirm
        </Button>
      </div>
    </Modal>
  );
}
