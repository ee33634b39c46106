// Why nothing can be filled into the editor, where no other problem says it.
import { ProblemError } from '../../problems';

const CAUSES = {
  'account unknown': 'Reddit no longer tells Sidenote which account is signed in, and this page does not show it.',
  'account changed': 'This page was opened as another account. Reload it.',
  outdated: 'The form may not hold the wiki’s latest text. Open the editor afresh.',
  missing: 'The page is missing, and a new one could be read by anybody.',
  'maybe public': 'Sidenote has never seen that this page is moderator-only, so anybody might read your notes.',
  'mirror off': 'Your team keeps its notes in Toolbox-NXG’s own pages with the mirror off, so nobody reads this one.',
};

export function refuseToFill(cause: keyof typeof CAUSES): never {
  throw new ProblemError({ kind: 'invalid', message: CAUSES[cause] });
}
