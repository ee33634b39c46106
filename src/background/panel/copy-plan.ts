// What has to happen on Reddit for a usernote's copy to be in step with the wiki. Pure.
import { withoutBanLength } from '../../codec/ban-length';
import { hasWordsOf, joinCopies } from '../../codec/copies';
import { labelFor } from '../../codec/labels';
import type { Note } from '../../codec/note';
import { withoutPin } from '../../codec/pins';
import { copiesOf } from '../../codec/same';
import type { NativeChange, ShownNote } from '../../messages';

export interface CopyPlan {
  /** The usernote to make a copy of. */
  create?: Note;
  /** Our copies to delete once that is done. */
  stale: ShownNote[];
}

const bare = (note: Note) => ({ ...note, text: withoutBanLength(withoutPin(note.text)) });

/** The note as the wiki has it, where a ban may have added its length since. */
const findOnWiki = (note: Note, wiki: Note[]) =>
  copiesOf(note, wiki)[0] ?? wiki.find((other) => copiesOf(bare(note), [bare(other)]).length > 0);

function copiesAmong(note: Note, others: Note[], onReddit: ShownNote[]) {
  const marked = { ...note, isTheOne: true };
  const joined = joinCopies<ShownNote>([marked, ...others], onReddit);
  return joined.find((each) => 'isTheOne' in each)?.copies ?? [];
}

/**
 * It goes by what the wiki holds now, not by what was asked. So a change that was discarded, or undone, leaves the
 * copy alone, and doing the plan twice equals doing it once.
 */
export function planFor(change: NativeChange, wiki: Note[], onReddit: ShownNote[]): CopyPlan {
  const earlier = change.kind === 'native-remove' ? change.note : change.copy?.replaces;
  if (earlier && copiesOf(earlier, wiki).length) return { stale: [] };
  const wanted = change.kind === 'native-add' ? findOnWiki(change.note, wiki) : undefined;
  const others = wiki.filter((note) => note !== wanted);
  const isUpToDate = (copy: Note) => wanted && hasWordsOf(wanted, copy) && copy.type === labelFor(wanted.type);
  const stale = (earlier ? copiesAmong(earlier, others, onReddit) : [])
    .filter(({ note, isOurs }) => isOurs && !isUpToDate(note))
    .map(({ note }) => note);

  const isCalledFor = !earlier || stale.length > 0 || change.copy?.wasDue;
  const staying = onReddit.filter((note) => !stale.includes(note));
  const lacksCopy = wanted && isCalledFor && !copiesAmong(wanted, others, staying).length;
  return { create: lacksCopy ? wanted : undefined, stale };
}
