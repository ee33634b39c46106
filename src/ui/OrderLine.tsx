import { useState } from 'preact/hooks';
import { ask, type OrderLine as Line } from '../messages';
import { problemOf } from '../problems';
import { Button } from './parts';

const SHORT_MESSAGE = 200;

interface Props {
  line: Line;
  /** Called when sending it again has worked. */
  onDone?(line: Line): void;
  /** Called when a button is pressed, which then goes, so that the focus can be given a place. */
  onPress?(): void;
}

/** How a ban, mute, removal or lifting has fared. One that did not go keeps its message and its buttons. */
export function OrderLine({ line, onDone, onPress }: Props) {
  const { id, account, subreddit, state, text, message, action } = line;
  const [trouble, setTrouble] = useState('');
  if (state === 'sending' || state === 'done') return <p>{text}</p>;

  async function press(request: () => Promise<Line | null>) {
    onPress?.();
    setTrouble('');
    try {
      const outcome = await request();
      if (outcome?.state === 'done') onDone?.(outcome);
    } catch (error) {
      setTrouble(problemOf(error).message);
    }
  }
  const sendAgain = () => ask('sendOrderAgain', { id: crypto.randomUUID(), account, subreddit, of: id });

  return (
    <div>
      <p>
        {text} {trouble}
      </p>
      {message && (
        <details open={message.length <= SHORT_MESSAGE}>
          <summary>Its message</summary>
          <p class="text" dir="auto">
            {message}
          </p>
        </details>
      )}
      <div class="row">
        {action && <Button onClick={() => press(sendAgain)}>{action}</Button>}
        <Button onClick={() => press(() => ask('dismissOrder', { subreddit, id }))}>Dismiss</Button>
      </div>
    </div>
  );
}
