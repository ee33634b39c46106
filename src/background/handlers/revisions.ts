import { PageError } from '../../codec/json';
import { diffNotes } from '../../codec/note';
import { allNotes } from '../../codec/notebook';
import { asFoundOn, decode } from '../../codec/wiki/layout';
import type { Checked, RevisionsReplies } from '../../messages';
import type { Context, Handlers, Sender } from './context';

export function revisionsHandlers({ open }: Context): Handlers<RevisionsReplies> {
  async function notesAt(input: Checked<'notesAt'>, sender: Sender, revision = input.revision) {
    const found = await (await open(input, sender)).pages.wiki('panel').read(input.page, revision);
    const notebook = decode(input.page, found?.text ?? '');
    if (notebook instanceof PageError) throw notebook;
    return asFoundOn(input.page, allNotes(notebook));
  }

  return {
    revisions: async (input, sender) =>
      (await open(input, sender)).pages.wiki('panel').revisions(input.page, 25, input.after),

    notesAt,

    /** `earlier` lists the revisions before it, newest first; damaged ones are passed over. */
    async changesIn(input, sender) {
      const after = await notesAt(input, sender);
      for (const id of input.earlier) {
        const before = await notesAt(input, sender, id).catch((error) =>
          error instanceof PageError ? null : Promise.reject(error),
        );
        if (before) return diffNotes(before, after);
      }
      return diffNotes([], after);
    },
  };
}
