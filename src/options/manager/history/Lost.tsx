import { useState } from 'preact/hooks';
import { ask, type WikiNow } from '../../../messages';
import { Alert, Button } from '../../../ui/parts';
import { useKeyed } from '../../../ui/useTask';
import { describeLoss } from '../../../ui/WipeNotice';
import type { OpenFile } from '../../files/reader';
import type { Collection } from '../collection';
import { Modal } from '../Modal';
import { Chooser } from '../transfer/FilePicker';
import { useFile } from '../transfer/useFile';
import { Choice } from './Choice';
import { Comparison } from './Comparison';
import { fromBrowser, fromHistory } from './last-good';
import type { Asked } from './RestoreDialog';
import { CannotRestore, type Source } from './source';
import { type Target, useRestores } from './useRestores';

const SOURCES = [
  ['history', 'History'],
  ['browser', 'This browser’s copy'],
  ['backup', 'A backup'],
  ['nothing', 'Nothing: start again'],
] as const;

type Place = (typeof SOURCES)[number][0];

const KEEPING_CHANGES = { ifChanged: 'keep' } as const;

async function fromFile(opened: OpenFile, subreddit: string): Promise<Source> {
  if (opened.table) throw new CannotRestore('This is a table, not a backup. Start again with nothing, then import it.');
  const isNamesake = (source: OpenFile['sources'][number]) =>
    source.subreddit?.toLowerCase() === subreddit.toLowerCase();
  const index = opened.sources.length === 1 ? 0 : opened.sources.findIndex(isNamesake);
  if (index < 0) throw new CannotRestore(`This backup does not hold r/${subreddit}. Use History, or another backup.`);
  return { kind: 'file', ...(await opened.source(index)) };
}

function targetsFor(subreddit: string, place: Place, opened?: OpenFile): Target[] {
  const sourceFor = {
    history: (now: WikiNow) => fromHistory(now, (page) => ask('searchHistory', { subreddit, page })),
    browser: fromBrowser,
    backup: opened && (() => fromFile(opened, subreddit)),
    nothing: (): Source => ({ kind: 'file', notes: [] }),
  }[place];
  return sourceFor ? [{ subreddit, sourceFor }] : [];
}

function Dismiss({ collection: { subreddit, losses = [] } }: { collection: Collection }) {
  const [isAsking, setAsking] = useState(false);
  const dismiss = () => ask('dismissLosses', { subreddit, pages: losses.map(({ page }) => page) });
  return (
    <>
      <Button onClick={() => setAsking(true)}>It was meant…</Button>
      {isAsking && (
        <Modal title="Keep the wiki as it is" onClose={() => setAsking(false)}>
          <p>
            This ends the notice in this browser, and drops the copy that it kept. The wiki’s history is not touched.
          </p>
          <div class="actions">
            <Button onClick={() => setAsking(false)}>Cancel</Button>
            <Button kind="primary" onClick={dismiss}>
              Drop the copy
            </Button>
          </div>
        </Modal>
      )}
    </>
  );
}

interface Props {
  collection: Collection;
  onRestore(asked: Asked): void;
}

/** Where the notice of a lost page leads: what happened, and the preview of each way back. */
export function Lost({ collection, onRestore }: Props) {
  const { subreddit, losses = [], problem } = collection;
  const isDamaged = problem?.kind === 'damaged';
  const [place, setPlace] = useState<Place>(losses.some(({ wasRemoved }) => wasRemoved) ? 'browser' : 'history');
  const { file, opened, failure, isReading, open } = useFile();
  const targets = useKeyed(() => targetsFor(subreddit, place, opened), [place, opened, JSON.stringify(losses)]);
  const { status, outcomes, tryAgain } = useRestores(targets, KEEPING_CHANGES);
  const [outcome] = outcomes ?? [];
  const canRestore = outcome !== undefined && 'restore' in outcome;
  return (
    <section class="card stack">
      <h2>Restore what was lost</h2>
      <p>{losses.map(describeLoss).join(' ') || 'A page cannot be read.'}</p>
      <div class="row">
        <Choice
          label="Restore from"
          value={place}
          options={SOURCES.filter(([option]) => option !== 'nothing' || isDamaged)}
          onChange={setPlace}
        />
        <span class="actions">
          {!isDamaged && losses.length > 0 && <Dismiss collection={collection} />}
          <Button
            kind="primary"
            disabled={!targets.length}
            onClick={() => onRestore({ title: 'Restore what was lost', targets, ...KEEPING_CHANGES })}
          >
            Restore this page…
          </Button>
        </span>
      </div>
      {place === 'backup' && (
        <div class="row">
          <Chooser text="Choose a backup…" onFile={open} />
          <span class="hint">{isReading ? 'Reading…' : file?.name}</span>
          <Alert>{failure}</Alert>
        </div>
      )}
      {outcome ? <Comparison outcome={outcome} examples={0} /> : targets.length > 0 && <p role="status">{status}</p>}
      {outcome && !canRestore && (
        <div class="row">
          <Button onClick={tryAgain}>Try again</Button>
        </div>
      )}
    </section>
  );
}
