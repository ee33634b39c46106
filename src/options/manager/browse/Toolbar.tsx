import { useMemo, useState } from 'preact/hooks';
import type { ShownNote } from '../../../messages';
import type { Settings } from '../../../settings';
import { plural } from '../../../ui/format';
import { Button, Checkbox } from '../../../ui/parts';
import { LookUp } from '../../LookUp';
import { CopyToReddit } from '../CopyToReddit';
import type { Collection } from '../collection';
import { Modal } from '../Modal';
import type { Plan } from '../plan';
import { archivePlan, deletePlan, unarchivePlan } from './plans';
import type { Row } from './search';
import type { Selection } from './useSelection';

interface Props {
  /** How many notes were found, once there are any to look in. */
  count?: number;
  selection: Selection;
  collections: Collection[];
  settings: Settings;
  propose(plan: Plan): void;
}

/** The subreddit of the rows, if they are all in one. */
const ownerOf = (rows: Row[], collections: Collection[]) =>
  rows.length ? collections.find(({ subreddit }) => rows.every((row) => row.subreddit === subreddit)) : undefined;

/** The selection's buttons are always there, so that the first tick does not push the list down. */
export function Toolbar({ count, selection, collections, settings, propose }: Props) {
  const [isAdding, setAdding] = useState(false);
  const [copying, setCopying] = useState<{ collection: Collection; notes: ShownNote[] }>();
  const { rows } = selection;
  const owner = useMemo(() => ownerOf(rows, collections), [rows, collections]);
  const button = (text: string, plan: () => Plan) => (
    <Button disabled={!rows.length} onClick={() => propose({ ...plan(), onConfirm: () => selection.setAll(false) })}>
      {text}
    </Button>
  );
  return (
    <div class="toolbar">
      <div class="row">
        <Checkbox checked={selection.isAll} onChange={selection.setAll}>
          Select all
        </Checkbox>
        <span class="hint" role="status">
          {count !== undefined && plural(count, 'note')}
          {rows.length > 0 && `, ${rows.length.toLocaleString('en')} selected`}
        </span>
      </div>
      <span class="actions">
        {button('Archive selected', () => archivePlan('Archive the selection', rows, collections))}
        {button('Unarchive selected', () => unarchivePlan('Unarchive the selection', rows))}
        {button('Delete selected', () => deletePlan('Delete the selection', rows))}
        <Button
          disabled={!owner}
          onClick={() => setCopying(owner && { collection: owner, notes: rows.map(({ note }) => note) })}
        >
          Copy to Reddit…
        </Button>
        <Button kind="primary" onClick={() => setAdding(true)}>
          Add a note
        </Button>
      </span>
      {copying && <CopyToReddit {...copying} onClose={() => setCopying(undefined)} />}
      {isAdding && (
        <Modal title="Add a note" onClose={() => setAdding(false)}>
          <LookUp settings={settings} subreddit={collections[0]?.subreddit ?? ''} />
          <div class="actions">
            <Button onClick={() => setAdding(false)}>Done</Button>
          </div>
        </Modal>
      )}
    </div>
  );
}
