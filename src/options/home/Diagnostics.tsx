import { useState } from 'preact/hooks';
import { ask } from '../../messages';
import { problemOf } from '../../problems';
import { Button } from '../../ui/parts';

export function Diagnostics() {
  const [status, setStatus] = useState('For bug reports. It holds no notes, names or tokens.');
  async function copy() {
    await navigator.clipboard.writeText(JSON.stringify(await ask('diagnostics', {}), null, 2));
    setStatus('Copied.');
  }
  return (
    <footer class="row">
      <Button onClick={() => copy().catch((error) => setStatus(problemOf(error).message))}>Copy diagnostics</Button>
      <span class="hint" role="status">
        {status}
      </span>
    </footer>
  );
}
