import { useState } from 'preact/hooks';
import { plural } from '../../../ui/format';
import { Alert, Button, Checkbox, Select } from '../../../ui/parts';
import type { Options } from '../../files/merge';
import type { Merged, OpenFile } from '../../files/reader';
import { type Collection, gapIn } from '../collection';
import { planFor } from '../plan';
import type { TabProps } from '../tab';
import { useComputed } from '../useComputed';
import { Columns } from './Columns';
import { Examples } from './Examples';
import { FilePicker } from './FilePicker';
import { Remarks } from './Remarks';
import { useFile } from './useFile';

const CODE_PAGES = Object.entries({
  '': 'Western European (Windows-1252)',
  macintosh: 'Western European (Mac)',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  shift_jis: 'Japanese',
  'euc-kr': 'Korean',
  gbk: 'Simplified Chinese',
  big5: 'Traditional Chinese',
});

function planOf(subreddit: string, title: string, opened: OpenFile, merged: Merged, options: Options) {
  const { changes, duplicates, differing, overflow, room, remarks } = merged;
  const skipped = `${plural(duplicates, 'duplicate')} skipped, ${plural(opened.refusedCount, 'row')} unreadable.`;
  const apart = `${plural(differing, 'row')} with other words than the note of the same user, time and moderator: ${options.takesDiffering ? 'added beside it' : 'left out'}.`;
  const all = [skipped, differing ? apart : '', overflow || !changes.length ? '' : room, ...remarks].filter(Boolean);
  return { ...planFor(subreddit, title, changes, all), warning: overflow ? room : undefined };
}

function MustWait({ collection, gap }: { collection: Collection; gap: string }) {
  if (collection.problem?.kind !== 'damaged') {
    return <p class="alert">The import must wait, or it could double notes: {gap}.</p>;
  }
  return (
    <p class="alert">
      Nothing can be added while {gap}. <a href={`#/notes/${collection.subreddit}/history`}>Restore it</a>, from its
      history or from this file.
    </p>
  );
}

function NewNotes({ merged: { added, examples, types, overflow, room } }: { merged: Merged }) {
  if (!added) return null;
  return (
    <>
      <Examples caption="The first new notes, as they will be stored" notes={examples} types={types} />
      {overflow ? <Alert>{room}</Alert> : <p>{room}</p>}
    </>
  );
}

/** What a file that has been read would add to the subreddit. */
function Outcome({ opened, name, collection, isSaving, propose }: TabProps & { opened: OpenFile; name: string }) {
  const { sources } = opened;
  const own = sources.findIndex(({ subreddit }) => subreddit?.toLowerCase() === collection.subreddit.toLowerCase());
  const [source, setSource] = useState(Math.max(0, own));
  const [options, setOptions] = useState<Options>({});
  const [failure, setFailure] = useState<string>();
  const [isPreparing, setPreparing] = useState(false);
  const merge = (withChanges = false) =>
    opened
      .merge(source, { ...collection, notes: collection.saved }, options, withChanges)
      .catch((error: Error) => void setFailure(error.message));
  const merged = useComputed(merge, [source, options, isSaving || collection.saved]);
  const gap = gapIn(collection);
  const option = (key: keyof Options, text: string, checked = false) => (
    <Checkbox checked={options[key] ?? checked} onChange={(value) => setOptions({ ...options, [key]: value })}>
      {text}
    </Checkbox>
  );

  async function preview() {
    setPreparing(true);
    const latest = await merge(true);
    if (latest) propose(planOf(collection.subreddit, `Import ${name}`, opened, latest, options));
    setPreparing(false);
  }

  return (
    <>
      {sources.length > 1 && (
        <div class="row">
          <Select
            label="Take the notes of"
            value={String(source)}
            options={sources.map(({ subreddit, count }, i) => [
              String(i),
              `${subreddit ? `r/${subreddit}` : 'No subreddit'} (${plural(count, 'note')})`,
            ])}
            onChange={(chosen) => setSource(Number(chosen))}
          />
          {!opened.table && (
            <span class="hint">
              To restore them all at once, use Backups in the <a href="#/settings">settings</a>.
            </span>
          )}
        </div>
      )}
      <p role="status">
        {plural(sources[source]?.count ?? 0, 'note')} read, {plural(opened.refusedCount, 'row')} unreadable.{' '}
        {merged ? (
          <b>
            {merged.added.toLocaleString('en')} new, {merged.duplicates.toLocaleString('en')} already here.
          </b>
        ) : (
          'Comparing…'
        )}
      </p>
      <Alert>{failure}</Alert>
      <Remarks opened={opened} more={merged?.remarks} />
      {merged && <NewNotes merged={merged} />}
      {merged && merged.differing > 0 && (
        <>
          <Examples
            caption={`${plural(merged.differing, 'row')} with the user, time and moderator of a note here, but other words`}
            notes={merged.differingExamples}
            types={merged.types}
          />
          {option('takesDiffering', 'Add these too, beside the notes that they differ from')}
        </>
      )}
      {merged?.setup &&
        option('takesSetup', 'Replace this subreddit’s types and rules with the file’s', merged.setup.isTaken)}
      {option('toArchive', 'Import them as archived (for more notes than the page has room for)')}
      {gap && <MustWait collection={collection} gap={gap} />}
      <div class="actions">
        <Button kind="primary" disabled={isPreparing || Boolean(gap)} onClick={preview}>
          Preview import…
        </Button>
      </div>
    </>
  );
}

export function Import(props: TabProps) {
  const { file, choices, opened, failure, table, isReading, open, choose } = useFile();
  const { question } = opened ?? {};
  return (
    <section class="card stack">
      <h2>Import</h2>
      <p class="hint">
        A spreadsheet saved as CSV, a Sidenote export or backup, a usernotes wiki page, or JSON from SnooNotes, RES, a
        ban list or Reddit’s mod notes. Its notes join those here. You see them first, and can undo the whole import.
      </p>
      <FilePicker file={file} onFile={open} />
      <Alert>{failure ?? question?.text}</Alert>
      {question?.about === 'dates' && (
        <div class="row">
          <Button onClick={() => choose({ order: 'day first' })}>Day first</Button>
          <Button onClick={() => choose({ order: 'month first' })}>Month first</Button>
        </div>
      )}
      {(opened?.isLegacy || choices.codePage) && (
        <div class="notice stack">
          <p>This file is not UTF-8, and does not say what it is. If letters look wrong below, choose its alphabet.</p>
          <Select
            label="Alphabet"
            value={choices.codePage ?? ''}
            options={CODE_PAGES}
            onChange={(codePage) => choose({ codePage })}
          />
        </div>
      )}
      {table && <Columns {...{ table, choices, choose }} />}
      {choices.order && (
        <Select
          label="In dates"
          value={choices.order}
          options={[
            ['day first', 'the day comes first'],
            ['month first', 'the month comes first'],
          ]}
          onChange={(order) => choose({ order })}
        />
      )}
      {isReading && <p role="status">Reading…</p>}
      {file && opened && !question && <Outcome key={opened} {...props} opened={opened} name={file.name} />}
    </section>
  );
}
