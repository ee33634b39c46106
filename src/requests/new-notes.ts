// What teammates have noted.
export const newNotesRequests = { forTabs: {}, forOurPages: {} };

export type NewNotesReplies = Record<never, never>;
