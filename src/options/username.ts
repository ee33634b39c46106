/** A name as people paste it: bare, with `u/` or `@`, or as a profile's address. */
export const bareUsername = (typed: string) =>
  /(?:^|\/)u(?:ser)?\/([\w-]+)/i.exec(typed.trim())?.[1] ?? typed.trim().replace(/^@/, '');
