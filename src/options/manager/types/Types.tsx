import { useMemo } from 'preact/hooks';
import { findType, type NoteType } from '../../../codec/types';
import { nowInSeconds, plural } from '../../../ui/format';
import { Alert, Button, Select } from '../../../ui/parts';
import { focusRow } from '../../inPlace';
import { go } from '../../route';
import { useKept } from '../../useKept';
import { sameTypes } from '../plan';
import type { TabProps } from '../tab';
import { type Edits, heirOf, LEAVE, mistakeIn, remaining, typesPlan, warningsOn } from './changing';
import { TypeRow } from './TypeRow';

interface RowProps {
  type: NoteType;
  index: number;
  edits: Edits;
  onEdit(edits: Edits): void;
}

function RowButtons({ type, index, edits, onEdit }: RowProps) {
  const { rows, heirs } = edits;
  const isRemoved = heirs.has(type.key);
  const moveTo = (position: number) =>
    onEdit({ ...edits, rows: rows.toSpliced(index, 1).toSpliced(position, 0, type) });
  function toggle() {
    const next = new Map(heirs);
    if (isRemoved) next.delete(type.key);
    else next.set(type.key, LEAVE);
    focusRow();
    onEdit({ ...edits, heirs: next });
  }
  return (
    <>
      {isRemoved && (
        <Button kind="quiet" label={`Undo removing ${type.text}`} onClick={toggle}>
          Undo
        </Button>
      )}
      <span class={isRemoved ? 'actions spacer' : 'actions'}>
        {!isRemoved && (
          <>
            <Button kind="quiet" label={`Move ${type.text} up`} disabled={!index} onClick={() => moveTo(index - 1)}>
              ↑
            </Button>
            <Button
              kind="quiet"
              label={`Move ${type.text} down`}
              disabled={index === rows.length - 1}
              onClick={() => moveTo(index + 1)}
            >
              ↓
            </Button>
          </>
        )}
        <Button kind="quiet" label={`Remove ${type.text}`} onClick={toggle}>
          Remove
        </Button>
      </span>
    </>
  );
}

const Heir = ({ type, uses, edits, onEdit }: Omit<RowProps, 'index'> & { uses: number }) => (
  <Select
    label={`Reassign the ${plural(uses, 'note')} of “${type.text}” to`}
    value={heirOf(edits, type.key)}
    options={[
      [LEAVE, 'Leave them as they are'],
      ['', 'No type'],
      ...remaining(edits).map(({ key, text }) => [key, text] as const),
    ]}
    onChange={(heir) => onEdit({ ...edits, heirs: new Map(edits.heirs).set(type.key, heir) })}
  />
);

/** Why the list is only the defaults, if it is. Saving it would then stand in for the team's own. */
function NotTheirOwn({ collection: { subreddit, isConfigDamaged, hasSettings } }: Pick<TabProps, 'collection'>) {
  if (isConfigDamaged) {
    return (
      <Alert>
        The wiki page with the team’s settings is damaged, so these are the default types, and cannot be saved.{' '}
        <Button onClick={() => go(`notes/${subreddit}/history`)}>Restore it from History…</Button>
      </Alert>
    );
  }
  return (
    <Alert>{!hasSettings && 'The team’s own types have not been read from Reddit yet. These are the defaults.'}</Alert>
  );
}

export function Types({ collection, settings, propose }: TabProps) {
  const { account, subreddit, notes, types } = collection;
  const [unsaved, onEdit] = useKept<Edits | undefined>(`types/${account}/${subreddit}`, undefined);
  const edits = unsaved ?? { before: types, rows: types, heirs: new Map() };
  const { rows, heirs } = edits;
  const notesByKey = useMemo(() => Map.groupBy(notes, (note) => findType(types, note.type)?.key), [notes, types]);
  const usesOf = ({ key }: NoteType) => notesByKey.get(key)?.length ?? 0;
  const mistake = mistakeIn(remaining(edits));
  const warnings = warningsOn(edits, usesOf);
  const isTheirOwn = collection.hasSettings && !collection.isConfigDamaged;
  const maySave = isTheirOwn && !mistake && !sameTypes(remaining(edits), edits.before);

  const reset = () => onEdit(undefined);
  const add = () =>
    onEdit({ ...edits, rows: [...rows, { key: crypto.randomUUID(), text: 'New type', color: '#0a58ca' }] });
  const save = () =>
    propose({ ...typesPlan(collection, edits, nowInSeconds()), warning: warnings.join(' '), onConfirm: reset });

  return (
    <section class="card stack">
      <h2>Note types</h2>
      <p class="hint">
        The whole team shares these. A ban length fills in the ban form when its type is chosen (0 is permanent); it
        never bans by itself.
      </p>
      <NotTheirOwn collection={collection} />
      <fieldset class="stack bare" disabled={!isTheirOwn}>
        <ul class="rows">
          {rows.map((type, index) => (
            <TypeRow
              key={type.key}
              {...{ type, settings }}
              position={index + 1}
              isRemoved={heirs.has(type.key)}
              update={(fields) => onEdit({ ...edits, rows: rows.with(index, { ...type, ...fields }) })}
            >
              <span class="hint">{plural(usesOf(type), 'note')}</span>
              <RowButtons {...{ type, index, edits, onEdit }} />
            </TypeRow>
          ))}
        </ul>
        {rows
          .filter((type) => heirs.has(type.key) && usesOf(type))
          .map((type) => (
            <Heir key={type.key} {...{ type, edits, onEdit }} uses={usesOf(type)} />
          ))}
        <div class="row">
          <Button onClick={add}>Add a type</Button>
          <span class="actions">
            <Button disabled={!unsaved} onClick={reset}>
              Reset
            </Button>
            <Button kind="primary" disabled={!maySave} onClick={save}>
              Save types…
            </Button>
          </span>
        </div>
      </fieldset>
      <Alert>{mistake ?? warnings.join(' ')}</Alert>
    </section>
  );
}
