import { accountHandlers } from './account';
import { accountsHandlers } from './accounts';
import { bansHandlers } from './bans';
import { changesHandlers } from './changes';
import type { Context } from './context';
import { editorHandlers } from './editor';
import { hintsHandlers } from './hints';
import { newNotesHandlers } from './new-notes';
import { notesHandlers } from './notes';
import { panelHandlers } from './panel';
import { recordHandlers } from './record';
import { revisionsHandlers } from './revisions';

export const createHandlers = (context: Context) => ({
  ...accountHandlers(context),
  ...accountsHandlers(context),
  ...bansHandlers(context),
  ...changesHandlers(context),
  ...editorHandlers(context),
  ...hintsHandlers(context),
  ...newNotesHandlers(context),
  ...notesHandlers(context),
  ...panelHandlers(context),
  ...recordHandlers(context),
  ...revisionsHandlers(context),
});
