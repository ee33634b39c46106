import { editorAddress, type Problem } from '../problems';
import { Button } from '../ui/parts';
import { go } from './route';
import { AllowAccess, SignIn } from './Trouble';

/** The button for what a problem's message asks the moderator to do, where Sidenote has one. */
export function Remedy({ problem, subreddit = '' }: { problem: Problem; subreddit?: string }) {
  switch (problem.kind) {
    case 'full':
      return <Button onClick={() => go(`notes/${subreddit}/make-room`)}>Archive old notes…</Button>;
    case 'damaged':
    case 'damaged-again':
      return <Button onClick={() => go(`notes/${subreddit}/history`)}>Open History</Button>;
    case 'signed-out':
    case 'other-account':
      return <SignIn />;
    case 'closed':
      return (
        <a href={editorAddress(subreddit)} target="_blank" rel="noreferrer">
          Open the wiki editor
        </a>
      );
    case 'wiki-disabled':
      return (
        <a href={`https://old.reddit.com/r/${subreddit}/about/edit`} target="_blank" rel="noreferrer">
          Open the subreddit’s settings
        </a>
      );
    case 'no-access':
      return <AllowAccess />;
    default:
      return null;
  }
}
