// Reddit's own wiki editor.
export const editorRequests = { forTabs: {}, forOurPages: {} };

export type EditorReplies = Record<never, never>;
