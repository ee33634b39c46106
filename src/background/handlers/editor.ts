import type { EditorReplies } from '../../messages';
import type { Context, Handlers } from './context';

export const editorHandlers = (_context: Context): Handlers<EditorReplies> => ({});
