// What the kept pages suggest.
export const hintsRequests = { forTabs: {}, forOurPages: {} };

export type HintsReplies = Record<never, never>;
