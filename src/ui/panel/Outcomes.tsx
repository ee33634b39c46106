// Between the history and the form: what needs the moderator's eye, and how the last press has fared.
import { ask, isOrphaned, type OrderLine as Line } from '../../messages';
import { ownProblem, type Problem } from '../../problems';
import { OrderLine } from '../OrderLine';
import { Button } from '../parts';
import { changeIn, useLoaded } from '../useLoaded';
import { isInTurn } from './NoteItem';
import { Notices } from './Notices';
import { StatusLine } from './Status';
import type { Report } from './useDeeds';
import type { Copy } from './useSending';
import type { UserData } from './useUser';

interface Props {
  account: string;
  subreddit: string;
  data: UserData;
  /** Why the last thing that was asked for was refused. */
  refusal?: Problem;
  report?: Report;
  pressId?: string;
  copies: Copy[];
  /** Puts a note that another subreddit refused back into the form, there. */
  onReopen(copy: Copy): void;
  go(route: string): void;
  focusBox(): void;
  /** One that had failed has now gone. */
  onOrderDone(line: Line): void;
}

function problemsIn({ account, data: { wiki, view, notes }, refusal }: Props) {
  return [
    isOrphaned() ? ownProblem('updated') : refusal,
    wiki.value && !view ? ownProblem('other-account', `u/${account}`) : wiki.problem,
    ...notes.map(({ waiting }) => (waiting && !isInTurn(waiting) ? waiting.problem : undefined)),
  ];
}

export const savedIn = (subreddit: string, id: string): Report => {
  const what = `The note in r/${subreddit}`;
  return { id, what, done: `${what} is saved.` };
};

export function Outcomes(props: Props) {
  const { subreddit, data, report, pressId, copies, onReopen, go, focusBox, onOrderDone } = props;
  const { value: orders = [] } = useLoaded(() => ask('orders', { subreddit }), [subreddit], {
    staleOn: changeIn(subreddit),
  });
  const failures = [
    ...orders
      .filter(({ state }) => state === 'failed' || state === 'unknown')
      .map((line) => <OrderLine key={line.id} line={line} onPress={focusBox} onDone={onOrderDone} />),
    ...copies
      .filter(({ isFailure }) => isFailure)
      .map((copy) => (
        <p key={copy}>
          {copy.text} <Button onClick={() => onReopen(copy)}>Finish it there</Button>
        </p>
      )),
  ];
  const going = orders.filter(({ state, press }) => state === 'sending' || (state === 'done' && press === pressId));
  return (
    <>
      <Notices view={data.view} problems={problemsIn(props)} go={go}>
        {failures}
      </Notices>
      <div role="status" class="status">
        {report && <StatusLine report={report} subreddit={subreddit} />}
        {going.map(({ id, text }) => (
          <p key={id}>{text}</p>
        ))}
        {copies.map(
          ({ note, text }) =>
            note && (
              <StatusLine
                key={note.id}
                report={{ ...savedIn(note.subreddit, note.id), remark: text }}
                subreddit={note.subreddit}
              />
            ),
        )}
      </div>
    </>
  );
}
