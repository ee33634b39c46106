import { useMemo, useRef } from 'preact/hooks';
import type { Note } from '../../../codec/note';
import { findType, type NoteType } from '../../../codec/types';
import { plural } from '../../../ui/format';
import { Alert, Button } from '../../../ui/parts';
import { WAITING_FOR_REDDIT } from '../../../ui/patiently';
import { go } from '../../route';
import { useKept } from '../../useKept';
import { banTest } from '../bans';
import { takesHours, timeFor } from '../budget';
import type { TabProps } from '../tab';
import { CriteriaFields } from './CriteriaFields';
import { prunePlan } from './plan';
import { type Criteria, lookUpsFor, requestsFor } from './pruning';
import { type Findings, useLookUps } from './useLookUps';

/** The team's types, and then those that are only on notes. */
function typesInUse(notes: Note[], types: NoteType[]) {
  const onNotes = [...new Set(notes.map(({ type }) => type))].flatMap((key) => findType(types, key) ?? []);
  return [...new Set([...types, ...onNotes])];
}

const sparingBans = (types: NoteType[]): Criteria => ({
  olderThan: null,
  deleted: false,
  suspended: false,
  inactiveSince: null,
  spared: types.map(({ key }) => key).filter(banTest(types)),
  deletes: false,
  includesArchived: false,
});

const picksAny = ({ olderThan, inactiveSince, deleted, suspended }: Criteria) =>
  olderThan !== null || inactiveSince !== null || deleted || suspended;

function progressIn({ checked, total, requestsLeft }: Findings, isRunning: boolean) {
  const advice = isRunning ? 'Keep this tab open.' : 'Stopped. The results are kept for two days.';
  return `Checked ${checked.toLocaleString('en')} of ${plural(total, 'account')}; the rest takes ${timeFor(requestsLeft)}. ${advice}`;
}

const costOf = (accounts: number, requests: number) =>
  accounts > 0 &&
  `This looks up ${plural(accounts, 'account')} on Reddit, which takes ${timeFor(requests)}. You can stop and resume it, and notes still save meanwhile.`;

export function Prune({ collection, propose }: TabProps) {
  const { account, subreddit, notes } = collection;
  const types = useMemo(() => typesInUse(notes, collection.types), [notes, collection.types]);
  const usual = useMemo(() => sparingBans(types), [types]);
  const [chosen, choose] = useKept(`prune/${account}/${subreddit}`, usual);
  // Look-ups can take hours, and the notes move on meanwhile.
  const latest = useRef({ collection, propose });
  latest.current = { collection, propose };
  const { findings, isRunning, isWaiting, run, stop, forget } = useLookUps(collection, preview);
  const criteria = findings?.rules ?? chosen;
  const lookUps = useMemo(() => lookUpsFor(notes, types, criteria), [notes, types, criteria]);
  const requests = useMemo(() => requestsFor(lookUps), [lookUps]);

  function preview(found: Findings) {
    const askAgain = { label: 'Ask Reddit again', act: () => run(found.rules, Date.now()) };
    choose(found.rules);
    latest.current.propose({
      ...prunePlan(latest.current.collection, found),
      instead: found.oldestAt ? askAgain : undefined,
    });
  }

  function change(part: Partial<Criteria>) {
    forget();
    choose({ ...criteria, ...part });
  }

  return (
    <section class="card stack">
      <h2>Prune</h2>
      <p class="hint">Clears away every note that any ticked rule picks. You see them before anything changes.</p>
      <CriteriaFields {...{ criteria, types }} disabled={isRunning} onChange={change} />
      <div class="actions">
        {!isRunning && findings?.statuses && <Button onClick={() => preview(findings)}>Use the results so far…</Button>}
        {isRunning ? (
          <Button onClick={stop}>Cancel</Button>
        ) : (
          <Button kind="primary" disabled={!picksAny(criteria)} onClick={() => run(criteria, findings?.since)}>
            {findings ? 'Resume' : 'Preview…'}
          </Button>
        )}
      </div>
      {findings && <progress aria-label="Accounts checked" value={findings.checked} max={findings.total} />}
      <p role="status">
        {findings ? progressIn(findings, isRunning) : costOf(lookUps.length, requests)}{' '}
        {isWaiting && WAITING_FOR_REDDIT}
      </p>
      {!findings && takesHours(requests) && (
        <p class="notice">
          Archiving first is quicker: it makes room at once, and archived notes need no look-up.{' '}
          <Button onClick={() => go(`notes/${subreddit}/overview`)}>Archive old notes first…</Button>
        </p>
      )}
      <Alert>{findings?.failure}</Alert>
    </section>
  );
}
