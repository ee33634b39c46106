import type { NoteChange } from '../../../codec/note';
import { holdsNotes } from '../../../codec/wiki/layout';
import { exactTime, plural } from '../../../ui/format';
import { Alert, TypeChip } from '../../../ui/parts';
import { ChangeLine } from '../ChangeLine';
import { sameTypes } from '../plan';
import type { Restore } from './plan-restore';
import type { Source } from './source';
import type { Prepared } from './useRestores';
import './history.css';

export const changesShown = ({ returning, reverts }: Restore): NoteChange[] => [
  ...reverts,
  ...returning.map((note): NoteChange => ({ kind: 'add', note })),
];

function describeSource(source: Source, count: number) {
  if (source.kind === 'chosen') return `${plural(count, 'note')} chosen.`;
  if (source.kind === 'file') {
    const made = source.time ? `A backup of ${exactTime(source.time)}` : 'A file';
    return count || source.time ? `${made}. It holds ${plural(count, 'note')}.` : 'Nothing';
  }
  const copies = source.pages.map(({ page, revision: { time, author } }) => {
    const saver = author ? ` by u/${author}` : '';
    return `${page} as saved at ${exactTime(time)}${saver}`;
  });
  const hasNotes = source.pages.some(({ page }) => holdsNotes(page));
  return `The page ${copies.join(', and ')}.${hasNotes ? ` That holds ${plural(count, 'note')}.` : ''}`;
}

function Setup({ setup: { now, types, rulesChange } }: Restore) {
  if (sameTypes(now.types, types))
    return rulesChange ? <>The rules come back. The types stay.</> : <>Stay as they are</>;
  return (
    <>
      The types become{' '}
      {types.map((type) => (
        <TypeChip key={type.key} type={type} />
      ))}{' '}
      {rulesChange ? 'The rules come back.' : 'The rules stay.'}
    </>
  );
}

/** The one preview of a restore, whatever its source. */
export function Comparison({ outcome, examples }: { outcome: Prepared; examples: number }) {
  if ('failure' in outcome) return <Alert>{outcome.failure}</Alert>;
  const { source, restore } = outcome;
  const { onWiki, inSource, returning, writtenSince, replaced, warnings, setup } = restore;
  const archived = returning.filter((note) => note.archived).length;
  const shown = changesShown(restore);
  return (
    <>
      <dl class="comparison">
        <dt>From</dt>
        <dd>{describeSource(source, inSource)}</dd>
        <dt>On the wiki now</dt>
        <dd>{plural(onWiki, 'note')}</dd>
        <dt>Will come back</dt>
        <dd>
          <b>{plural(returning.length, 'note')}</b>
          {archived > 0 && `, ${archived.toLocaleString('en')} of them archived`}
        </dd>
        <dt>Written since, and stays</dt>
        <dd>{source.kind === 'chosen' ? 'Every other note' : plural(writtenSince, 'note')}</dd>
        <dt>Types and rules</dt>
        <dd>
          <Setup {...restore} />
        </dd>
        {replaced.length > 0 && (
          <>
            <dt>Written anew</dt>
            <dd>{replaced.join(', ')}. This has no Undo, but what is there now stays in the wiki’s history.</dd>
          </>
        )}
      </dl>
      <Alert>{warnings.length > 0 && warnings.map((warning) => <p key={warning}>{warning}</p>)}</Alert>
      {examples > 0 && shown.length > 0 && (
        <ul class="rows" aria-label="Examples">
          {shown.slice(0, examples).map((change) => (
            <li key={change}>
              <ChangeLine change={change} types={setup.types} />
            </li>
          ))}
        </ul>
      )}
      {examples > 0 && shown.length > examples && (
        <p class="hint">and {(shown.length - examples).toLocaleString('en')} more</p>
      )}
    </>
  );
}
