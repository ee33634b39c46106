import { useState } from 'preact/hooks';
import { DEFAULT_TYPES } from '../../codec/types';
import { Alert, Button } from '../../ui/parts';
import type { OpenFile } from '../files/reader';
import { type Asked, RestoreDialog } from '../manager/history/RestoreDialog';
import type { Target } from '../manager/history/useRestores';
import { Table } from '../manager/Table';
import { Chooser } from '../manager/transfer/FilePicker';
import { Remarks } from '../manager/transfer/Remarks';
import { useFile } from '../manager/transfer/useFile';
import { usePlans } from '../manager/usePlans';

type Account = { name: string; subreddits: string[] };

/** `names` has, for each of the file's subreddits, the one that it goes into. */
function askedFor(opened: OpenFile, names: string[]): Asked {
  const targets = names.map(
    (subreddit, index): Target => ({
      subreddit,
      sourceFor: async () => ({ kind: 'file', ...(await opened.source(index)) }),
    }),
  );
  return { title: 'Restore a backup', targets: targets.filter(({ subreddit }) => subreddit), ifChanged: 'keep' };
}

function Targets({
  opened,
  account,
  onPreview,
}: {
  opened: OpenFile;
  account: Account;
  onPreview(asked: Asked): void;
}) {
  const { sources } = opened;
  const sameAs = (name: string | null) => account.subreddits.find((own) => own.toLowerCase() === name?.toLowerCase());
  const [targets, setTargets] = useState(() => sources.map(({ subreddit }) => sameAs(subreddit) ?? ''));
  /** One source to a subreddit, since each is compared with what is there now. */
  function send(source: number, to: string) {
    const freed = targets.map((other) => (other === to ? '' : other));
    setTargets(freed.with(source, to));
  }
  return (
    <>
      <Remarks opened={opened} />
      <Table
        caption="In this backup"
        head={['Subreddit', 'Notes', 'Restore into']}
        rows={sources.map(({ subreddit, count }, i) => [
          `r/${subreddit}`,
          count.toLocaleString('en'),
          <select
            key={i}
            aria-label={`Restore r/${subreddit} into`}
            value={targets[i]}
            onChange={(event) => send(i, event.currentTarget.value)}
          >
            <option value="">Leave out</option>
            {account.subreddits.map((name) => (
              <option key={name} value={name}>
                r/{name}
              </option>
            ))}
          </select>,
        ])}
      />
      <div class="actions">
        <Button kind="primary" disabled={!targets.some(Boolean)} onClick={() => onPreview(askedFor(opened, targets))}>
          Preview restore…
        </Button>
      </div>
    </>
  );
}

export function Restore({ account }: { account: Account }) {
  const { file, opened, failure, isReading, open } = useFile();
  const { propose, shown } = usePlans(account.name, '(backups)', () => DEFAULT_TYPES);
  const [asked, setAsked] = useState<Asked>();
  const isBackup = opened && !opened.table && opened.sources.every(({ subreddit }) => subreddit);
  return (
    <>
      <div class="row">
        <Chooser text="Restore a backup…" onFile={open} />
        <span class="hint">{file ? `From ${file.name}` : 'It adds what is missing, and deletes nothing.'}</span>
      </div>
      {isReading && <p role="status">Reading…</p>}
      <Alert>
        {failure ??
          (opened &&
            !isBackup &&
            'This is not a Sidenote backup. Import it under Notes: choose a subreddit, then “Import and export”.')}
      </Alert>
      {isBackup && <Targets key={opened} {...{ opened, account }} onPreview={setAsked} />}
      {asked && <RestoreDialog key={asked} asked={asked} propose={propose} onClose={() => setAsked(undefined)} />}
      {shown}
    </>
  );
}
