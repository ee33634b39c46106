import { useMemo, useState } from 'preact/hooks';
import { isoDay } from '../../../ui/format';
import { Button, Checkbox, NumberField } from '../../../ui/parts';
import { aboutArchives } from '../archiving';
import type { TabProps } from '../tab';
import { archiveOldest, oldestOf, RECENT_DAYS } from './room';

const wholeNumber = (typed: string) => Math.max(0, Math.floor(Number(typed)) || 0);

export function Archive({ collection, propose }: TabProps) {
  const [sparesBans, setSparesBans] = useState(true);
  const [sparesRecent, setSparesRecent] = useState(false);
  const [days, setDays] = useState(String(RECENT_DAYS));
  const [typed, setTyped] = useState<string>();
  const recentDays = sparesRecent ? wholeNumber(days) : null;
  const sparing = useMemo(() => ({ bans: sparesBans, recentDays }), [sparesBans, recentDays]);
  const { oldest, enough } = useMemo(() => oldestOf(collection, sparing), [collection, sparing]);
  const count = Math.min(oldest.length, typed === undefined ? enough : wholeNumber(typed));
  const until = oldest[count - 1]?.time;
  return (
    <section class="card stack">
      <h2>Archive instead of deleting</h2>
      <p class="hint">{aboutArchives([collection])}</p>
      <Checkbox checked={sparesBans} onChange={setSparesBans}>
        Spare ban notes
      </Checkbox>
      <div class="row">
        <Checkbox checked={sparesRecent} onChange={setSparesRecent}>
          Spare users noted in the last
        </Checkbox>
        <NumberField
          label="Days that count as recent"
          min={1}
          value={days}
          disabled={!sparesRecent}
          onChange={setDays}
        />
        days
      </div>
      <div class="row spaced">
        <span class="field">
          <span aria-hidden="true">Oldest notes to archive</span>
          <NumberField
            label="Oldest notes to archive"
            min={0}
            max={oldest.length}
            value={typed ?? String(enough)}
            onChange={setTyped}
          />
        </span>
        {until && <span class="hint">up to {isoDay(until)}</span>}
        <span class="actions">
          <Button kind="primary" disabled={!count} onClick={() => propose(archiveOldest(collection, sparing, count))}>
            Archive…
          </Button>
        </span>
      </div>
    </section>
  );
}
