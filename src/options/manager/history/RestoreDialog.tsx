import { Fragment } from 'preact';
import { useState } from 'preact/hooks';
import { ask } from '../../../messages';
import { isAlert } from '../../../problems';
import { plural } from '../../../ui/format';
import { Button, Checkbox } from '../../../ui/parts';
import { useLoaded } from '../../../ui/useLoaded';
import { timeToSave } from '../budget';
import { countsOf } from '../counts';
import { Modal } from '../Modal';
import type { Plan } from '../plan';
import { Choice } from './Choice';
import { Comparison, changesShown } from './Comparison';
import type { Choices, Restore } from './plan-restore';
import type { IfChanged } from './restoring';
import { type Target, useRestores } from './useRestores';

const EXAMPLES = 5;

const IF_CHANGED: [IfChanged, string][] = [
  ['keep', 'Leave them as they are now'],
  ['revert', 'Put them back as they were'],
  ['both', 'Keep today’s wording too, as a note of its own'],
];

/** A restore that the moderator has asked to see. */
export interface Asked {
  title: string;
  targets: Target[];
  ifChanged: IfChanged;
}

const sum = (restores: Restore[], count: (restore: Restore) => number) =>
  restores.reduce((total, restore) => total + count(restore), 0);

function Options({
  restores,
  choices,
  onChange,
}: {
  restores: Restore[];
  choices: Choices;
  onChange(choices: Choices): void;
}) {
  const changed = sum(restores, ({ changedSince }) => changedSince.all);
  const hasRewording = restores.some(({ changedSince }) => changedSince.reworded > 0);
  const offered = restores.filter(({ setup }) => setup.isOffered);
  return (
    <>
      {changed > 0 && (
        <Choice
          label={`${plural(changed, 'note')} changed since, in words, type or archiving`}
          value={choices.ifChanged}
          options={IF_CHANGED.filter(([option]) => option !== 'both' || hasRewording)}
          onChange={(ifChanged) => onChange({ ...choices, ifChanged })}
        />
      )}
      {offered.length > 0 && (
        <Checkbox
          checked={choices.takesSetup ?? offered.every(({ setup }) => setup.isTaken)}
          onChange={(takesSetup) => onChange({ ...choices, takesSetup })}
        >
          Replace the types and rules with the backup’s{restores.length > 1 && ', in every subreddit'}
        </Checkbox>
      )}
    </>
  );
}

function Total({ restores }: { restores: Restore[] }) {
  const size = sum(restores, ({ changes }) => changes.length);
  if (!size) return restores.length ? <p>There is nothing to change.</p> : null;
  const time = timeToSave(size);
  return (
    <p>
      If you confirm: <b>{countsOf(restores.flatMap(changesShown)) || 'no note changed'}</b>. No note is deleted.
      {time && ` Saving takes ${time}, and goes on after you close this page.`}
    </p>
  );
}

/** The comparison knows nothing of these. */
function Waiting({ targets }: { targets: Target[] }) {
  const { value: entries = [] } = useLoaded(() => ask('unsent', { maxLines: 0 }), [], { staleOn: () => true });
  const names = targets.map(({ subreddit }) => subreddit.toLowerCase());
  const count = entries
    .filter(({ details, problem }) => !isAlert(problem) && names.includes(details?.subreddit.toLowerCase() ?? ''))
    .reduce((total, { left }) => total + left, 0);
  return count ? (
    <p class="hint">Not counted here: {plural(count, 'change')} of yours still waiting to be saved.</p>
  ) : null;
}

/** Compares with the wiki as it is now, and hands over exactly what it shows. */
export function RestoreDialog({
  asked,
  propose,
  onClose,
}: {
  asked: Asked;
  propose(plan: Plan): void;
  onClose(): void;
}) {
  const { title, targets, ifChanged } = asked;
  const [choices, setChoices] = useState<Choices>({ ifChanged });
  const { status, outcomes, isCurrent, tryAgain } = useRestores(targets, choices);
  const restores = outcomes?.flatMap((outcome) => ('restore' in outcome ? outcome.restore : [])) ?? [];
  const changing = restores.filter(({ changes }) => changes.length > 0);
  const isOne = targets.length === 1;
  function confirm() {
    const changes = new Map(changing.map((restore) => [restore.subreddit, restore.changes]));
    // It has had its preview here.
    propose({ title, changes, isSmall: true });
    onClose();
  }
  return (
    <Modal title={title} onClose={onClose}>
      {!outcomes && <p role="status">{status}</p>}
      <Total restores={restores} />
      <Options restores={restores} choices={choices} onChange={setChoices} />
      {outcomes?.map((outcome) => (
        <Fragment key={outcome.subreddit}>
          {!isOne && <h3>r/{outcome.subreddit}</h3>}
          <Comparison outcome={outcome} examples={isOne ? EXAMPLES : 0} />
        </Fragment>
      ))}
      {outcomes && <Waiting targets={targets} />}
      <div class="actions">
        {outcomes && restores.length < outcomes.length && <Button onClick={tryAgain}>Try again</Button>}
        <Button onClick={onClose}>Cancel</Button>
        <Button kind="primary" disabled={!isCurrent || !changing.length} onClick={confirm}>
          Confirm
        </Button>
      </div>
    </Modal>
  );
}
