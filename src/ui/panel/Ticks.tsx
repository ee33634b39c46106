// What can go with a new note: its link, a ban, a mute, a removal, other subreddits.
import { useLayoutEffect } from 'preact/hooks';
import { findType } from '../../codec/types';
import type { FormSetup, RestrictionKind } from '../../messages';
import { banWeight } from '../bans';
import { Checkbox, Quiet } from '../parts';
import { BanOffers, LengthFields, MessageFields } from './BanFields';
import type { Form, FormEvent, Terms, Ticks as Ticked } from './form';
import { NoteLink } from './NoteItem';
import { KINDS, type Press, type Setting } from './press';
import { firstTicks, occasionKey } from './terms';

export interface FormProps {
  form: Form;
  dispatch(event: FormEvent): void;
  press: Press;
  setting: Setting;
  setup?: FormSetup;
  /** The other subreddits that a note can go to. */
  others: string[];
  focusBox(): void;
}

function thingAt(link: string) {
  if (!link.startsWith('l,')) return 'conversation';
  return link.split(',').length > 2 ? 'comment' : 'post';
}

function LinkTick({ press: { link, request }, setting, dispatch, focusBox }: FormProps) {
  if (!link) return null;
  const here = setting.link;
  function linkHere() {
    dispatch({ did: 'link', choice: { link: here } });
    focusBox();
  }
  return (
    <>
      <Checkbox
        checked={request.note.link !== null}
        onChange={(linked) => dispatch({ did: 'link', choice: { linked } })}
      >
        Link to {link === here ? `this ${thingAt(link)}` : `the ${thingAt(link)} where you began`}
      </Checkbox>
      {link !== here && <NoteLink link={link} />}
      {link !== here && here && <Quiet onClick={linkHere}>Use this {thingAt(here)}</Quiet>}
    </>
  );
}

function Restricting({ kind, form, press, setting, setup, dispatch }: FormProps & { kind: RestrictionKind }) {
  const terms = form.ticks[kind];
  useLayoutEffect(() => {
    const ticks = terms === 'loading' && firstTicks(kind, press.request.note.type, form.draft, setting);
    if (ticks) dispatch({ did: 'tick', ticks });
  });
  if (!terms || terms === 'loading') return <p>Waiting for the team’s ban settings. Nothing is sent without them.</p>;
  const onChange = (change: Partial<Terms>) =>
    dispatch({ did: 'set terms', kind, terms: { ...terms, ...change }, occasion: occasionKey(kind, setting) });
  const props = { kind, terms, setting, onChange };
  const isFirst = kind === press.kinds[0];
  return (
    <>
      <LengthFields {...props} isSecond={!isFirst} />
      {kind === 'ban' && <BanOffers {...props} setup={setup} />}
      {isFirst && <MessageFields {...props} />}
    </>
  );
}

function AlsoIn({ form: { ticks }, others, dispatch }: FormProps) {
  const { alsoIn } = ticks;
  if (!alsoIn) return null;
  function choose(name: string, isOn: boolean) {
    const chosen = others.filter((each) => (each === name ? isOn : alsoIn?.includes(each)));
    dispatch({ did: 'tick', ticks: { alsoIn: chosen } });
  }
  return (
    <div class="row ticks notice">
      {others.map((name) => (
        <Checkbox key={name} checked={alsoIn.includes(name)} onChange={(isOn) => choose(name, isOn)}>
          r/{name}
        </Checkbox>
      ))}
      <span class="hint">Only the note goes there.</span>
    </div>
  );
}

function Hints({ form: { ticks }, press, setting, focusBox }: FormProps) {
  const { refusals, team, restrictions } = setting;
  const reasons = [...new Set([refusals.ban, refusals.mute])].join(' ').trim();
  const isTickRefused = KINDS.some((kind) => ticks[kind] && refusals[kind]);
  // The box that was just ticked has been disabled.
  useLayoutEffect(() => {
    if (isTickRefused) focusBox();
  }, [isTickRefused, focusBox]);
  const isBanNote = banWeight(findType(team?.types ?? [], press.request.note.type)) > 0;
  const isBanned = ticks.ban || restrictions.some(({ kind }) => kind === 'ban');
  return (
    <>
      {reasons && (
        <p class="hint" role={isTickRefused ? 'alert' : undefined}>
          {reasons}
        </p>
      )}
      {isBanNote && !isBanned && !refusals.ban && <p class="hint">The type alone bans nobody. Tick Ban for that.</p>}
      {ticks.removes && <p class="hint">A removal messages nobody, and is not marked as spam.</p>}
    </>
  );
}

export function Ticks(props: FormProps) {
  const { form, press, setting, others, dispatch } = props;
  const { item, refusals } = setting;
  const tick = (ticks: Ticked) => dispatch({ did: 'tick', ticks });
  return (
    <>
      <div class="row ticks">
        <LinkTick {...props} />
        {KINDS.map((kind) => (
          <Checkbox
            key={kind}
            checked={press.kinds.includes(kind)}
            disabled={Boolean(refusals[kind])}
            onChange={(isOn) => tick({ [kind]: isOn ? 'loading' : undefined, lifts: undefined })}
          >
            {kind === 'ban' ? 'Ban' : 'Mute'}
          </Checkbox>
        ))}
        {others[0] && (
          <Checkbox checked={Boolean(form.ticks.alsoIn)} onChange={(isOn) => tick({ alsoIn: isOn ? [] : undefined })}>
            Also in…
          </Checkbox>
        )}
        {item && props.setup && !refusals.remove && (
          <Checkbox checked={Boolean(form.ticks.removes)} onChange={(removes) => tick({ removes })}>
            Remove {thingAt(item.link)}
          </Checkbox>
        )}
      </div>
      <Hints {...props} />
      <AlsoIn {...props} />
      {press.kinds.map((kind) => (
        <div key={kind} class="notice form terms">
          <Restricting {...props} kind={kind} />
        </div>
      ))}
    </>
  );
}
