// Every request: what it may hold, who may send it, and what it answers.
import type * as v from 'valibot';
import { type AccountReplies, accountRequests } from './account';
import { type AccountsReplies, accountsRequests } from './accounts';
import { type BansReplies, bansRequests } from './bans';
import { type ChangesReplies, changesRequests } from './changes';
import { type EditorReplies, editorRequests } from './editor';
import { type HintsReplies, hintsRequests } from './hints';
import { type NewNotesReplies, newNotesRequests } from './new-notes';
import { type NotesReplies, notesRequests } from './notes';
import { type PanelReplies, panelRequests } from './panel';
import { type RecordReplies, recordRequests } from './record';
import { type RevisionsReplies, revisionsRequests } from './revisions';

export const FOR_TABS = {
  ...accountRequests.forTabs,
  ...accountsRequests.forTabs,
  ...bansRequests.forTabs,
  ...changesRequests.forTabs,
  ...editorRequests.forTabs,
  ...hintsRequests.forTabs,
  ...newNotesRequests.forTabs,
  ...notesRequests.forTabs,
  ...panelRequests.forTabs,
  ...recordRequests.forTabs,
  ...revisionsRequests.forTabs,
};

export const FOR_OUR_PAGES = {
  ...FOR_TABS,
  ...accountRequests.forOurPages,
  ...accountsRequests.forOurPages,
  ...bansRequests.forOurPages,
  ...changesRequests.forOurPages,
  ...editorRequests.forOurPages,
  ...hintsRequests.forOurPages,
  ...newNotesRequests.forOurPages,
  ...notesRequests.forOurPages,
  ...panelRequests.forOurPages,
  ...recordRequests.forOurPages,
  ...revisionsRequests.forOurPages,
};

type Replies = AccountReplies &
  AccountsReplies &
  BansReplies &
  ChangesReplies &
  EditorReplies &
  HintsReplies &
  NewNotesReplies &
  NotesReplies &
  PanelReplies &
  RecordReplies &
  RevisionsReplies;

export type RequestName = keyof Replies;
/** As the sender writes it. */
export type Input<Name extends RequestName> = v.InferInput<(typeof FOR_OUR_PAGES)[Name]>;
/** As its handler gets it, once the schema has checked it. */
export type Checked<Name extends RequestName> = v.InferOutput<(typeof FOR_OUR_PAGES)[Name]>;
export type Output<Name extends RequestName> = Replies[Name];
