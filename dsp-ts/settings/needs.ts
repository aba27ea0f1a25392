// When a parameter acts. Each one names its `needs`, and the rule of that name says why they aren't met.

import { outputsAreFree } from '../ambisonics.ts';
import { type Layout, MONO, SPEAKER, SPEAKERS, STEREO } from '../layouts.ts';
import { chosenSource } from '../routing.ts';
import type { Need } from './parameter-kinds.ts';
import { PARAMETERS } from './parameters.ts';
import { either, type Reason, type Situation, situationsOf, unless } from './situation.ts';

const AROUND = [SPEAKER.Ls, SPEAKER.Lrs, SPEAKER.Lw];
const ABOVE = [SPEAKER.Ltf, SPEAKER.Ltm, SPEAKER.Ltr];

const fromStereo = (s: Situation): Reason => s.madeBy('natural', 'classic', 'spread', 'matrix');
const centre = (s: Situation): Reason => fromStereo(s) ?? s.adds('C', [SPEAKER.C]);
const surrounds = (s: Situation): Reason => s.adds('surrounds', AROUND) ?? sideSignal(s);
const tops = (s: Situation): Reason => s.adds('top speakers', ABOVE) ?? sideSignal(s);
const playedSurrounds = (s: Situation): Reason => surrounds(s) ?? s.raised('surround-amount');
const playedTops = (s: Situation): Reason => tops(s) ?? s.raised('height-amount');
const playedPairs = (s: Situation): Reason => either(playedSurrounds(s), playedTops(s));
const steeredCentre = (s: Situation): Reason => centre(s) ?? s.raised('centre-amount');
const playedCentre = (s: Situation): Reason => either(steeredCentre(s), centre(s) ?? object(s));
const notMono = (s: Situation): Reason => unless(s.path.bus !== MONO, 'the output is mono');
const object = (s: Situation): Reason => s.madeBy('spread') ?? s.raised('object');

/** Steering finds no ambience in mono. */
function sideSignal(s: Situation): Reason {
  const plainMono = s.path.source === MONO && s.option('mono-method') === 'off';
  return unless(!plainMono || !!s.madeBy('natural', 'classic'), `the source is mono, and ${s.state('mono-method')}`);
}

function subwoofer({ path: { layout } }: Situation): Reason {
  return unless(layout.name === '2.1', `the layout is ${layout.name}, not 2.1`);
}

function lfe(s: Situation): Reason {
  const { layout, source } = s.path;
  if (!layout.has[SPEAKER.LFE]) return `${layout.name} has no LFE`;
  if (source.has[SPEAKER.LFE]) return 'the source has its own LFE';
  return unless((subwoofer(s) ?? s.raised('subwoofer')) !== undefined, s.state('subwoofer'));
}

function pair(s: Situation): Reason {
  const { layout, source, fromBed } = s.path;
  if (layout === MONO) return 'the layout is mono';
  return unless(!fromBed || source.has[SPEAKER.Ls], `${source.name} has no surrounds to widen`);
}

function monoMethod(s: Situation, wanted: string): Reason {
  const chosen = s.option('mono-method');
  const playing = chosen === 'auto' && s.path.source === MONO ? 'bands' : chosen;
  return pair(s) ?? unless(playing === wanted, s.state('mono-method'));
}

const dispersion = (s: Situation): Reason => monoMethod(s, 'room') ?? s.moved('room-all-pass', 'room-phase');

const playedLfe = (s: Situation): Reason => lfe(s) ?? either(s.raised('lfe-level'), s.raised('bass-redirect'));

function beyondLeftAndRight({ path: { layout } }: Situation): Reason {
  return unless(layout.has[SPEAKER.C] || layout.has[SPEAKER.Ls], `${layout.name} has no C or surrounds`);
}

/** An exact fold-down leaves the object no other place in L and R than its own. */
const roomForObject = (s: Situation): Reason => either(beyondLeftAndRight(s), s.moved('exact-downmix'));
const placedObject = (s: Situation): Reason => object(s) ?? roomForObject(s);

/** In L and R alone, the methods differ only in what they do to dialogue and to the object. */
function methodsDiffer(s: Situation): Reason {
  const steered = beyondLeftAndRight(s) ?? (s.path.layout.has[SPEAKER.Ls] ? undefined : s.raised('centre-amount'));
  return either(steered, s.moved('dialogue-level'), s.raised('object') ?? roomForObject(s));
}

/** What makes the decoder's speakers differ from those that it has decoded. */
const RESHAPING = [
  'surround-amount',
  'front-rear-balance',
  'diffusion',
  'surround-low-cut',
  'surround-high-cut',
  'surround-delay',
  'height-low-cut',
  'height-high-cut',
  'height-delay',
] as const;

function foldsBack(s: Situation): Reason {
  if (s.method !== 'matrix') return either(playedPairs(s), playedCentre(s), object(s), dispersion(s));
  const reshaped = s.moved(...RESHAPING) && 'decoded Lt/Rt re-encodes exactly until its surrounds are changed';
  return either(surrounds(s) ?? reshaped, dispersion(s));
}

/** Speech moves to C, and out of the LFE and the steered surrounds. Otherwise it is found only to change its level. */
function speechMoves(s: Situation): Reason {
  const steered = s.madeBy('natural', 'classic', 'matrix') ?? either(steeredCentre(s), surrounds(s), playedTops(s));
  const ducked = fromStereo(s) ?? lfe(s) ?? s.raised('lfe-level');
  const unmoved = either(steered, ducked);
  return unmoved && s.moved('dialogue-level') && `${unmoved}, and ${s.state('dialogue-level')}`;
}

function steering(s: Situation): Reason {
  if (s.method === 'matrix') {
    const findsSpeech = !s.moved('speech-focus', 'speech-solo', 'speech-mute');
    return unless(findsSpeech, s.state('matrix-decode')) ?? steeredCentre(s);
  }
  return (
    s.madeBy('natural', 'classic') ??
    sideSignal(s) ??
    either(steeredCentre(s), playedPairs(s), s.moved('dialogue-level'))
  );
}

const classic = (s: Situation): Reason => (s.method === 'mono' ? undefined : (s.madeBy('classic') ?? steeredCentre(s)));

/** An exact fold-down makes L and R by itself, so alpha then acts only through the law that ties beta to it. */
const alphaCounts = (s: Situation): Reason =>
  unless(
    s.option('classic-law') !== 'free' || !s.moved('exact-downmix'),
    `${s.state('classic-law')}, and ${s.state('exact-downmix')}`,
  );

/** Bank B goes to the pairs, and what they don't take stays in front. */
const banks = (s: Situation): Reason =>
  s.madeBy('spread', 'bed') ??
  playedPairs(s) ??
  unless(s.method !== 'bed' || s.number('ambience-focus') < 100, s.state('ambience-focus'));

function ltRt(s: Situation): Reason {
  const { decodes, encodes } = s.path.matrix;
  if (decodes) return either(beyondLeftAndRight(s), s.moved('dialogue-level'));
  const { layout } = s.path;
  return (
    unless(encodes, 'no Lt/Rt is decoded or encoded') ??
    unless(layout.has[SPEAKER.Ls], `${layout.name} has no surrounds`)
  );
}

/** The level at which speakers fold is heard in the fold-down, and in the speakers that make that exact. */
function fold(s: Situation, added: Reason, speakerIndices: readonly number[], what: string): Reason {
  const { layout, matrix, simulation } = s.path;
  const present = unless(
    layout !== MONO && speakerIndices.some((i) => layout.has[i]),
    `${layout.name} has no ${what} to fold`,
  );
  const monitored = s.option('monitor') === 'fold-down' && !matrix.encodes && !simulation;
  if (present || monitored) return present;
  return unless(!matrix.decodes, s.state('matrix-decode')) ?? either(added, object(s)) ?? s.raised('exact-downmix');
}

const foldedTops = (s: Situation): Reason => fold(s, playedTops(s), ABOVE, 'top speakers');
const splitsTops = (s: Situation): boolean => s.option('fold-tops') === 'split';

function detection(s: Situation): Reason {
  const { input, takesBeds } = s.routing;
  return unless(takesBeds, `the input is ${input.name}`) ?? unless(chosenSource(s.values) !== MONO, s.state('source'));
}

const RULES: Readonly<Record<Need, (s: Situation, id: string) => Reason>> = {
  'stereo in': ({ routing }) => unless(routing.source === STEREO, `the source is ${routing.source.name}`),
  'stereo or mono in': (s) =>
    unless(!s.path.fromBed, `the source is ${s.path.source.name}`) ?? notMono(s) ?? methodsDiffer(s),
  'two inputs': ({ routing }) => unless(routing.input !== MONO, 'the input is mono'),
  'a surround input': detection,
  detection: (s) => detection(s) ?? s.raised('source-detect'),
  'a stereo upmix': (s) => s.madeBy('natural', 'classic', 'spread') ?? methodsDiffer(s),
  'any upmix': foldsBack,
  'a stereo pair': pair,
  C: centre,
  'a playing C': playedCentre,
  steering,
  'steering or dialogue level': speechMoves,
  'steering or speech focus': (s) => {
    const unsteered = s.madeBy('natural', 'classic', 'matrix');
    return unsteered && s.raised('speech-focus') && `${unsteered}, and ${s.state('speech-focus')}`;
  },
  surrounds,
  tops,
  'playing surrounds': playedSurrounds,
  'playing tops': playedTops,
  'surrounds or tops': playedPairs,
  'front or rear pairs': (s) =>
    either(playedSurrounds(s), playedTops(s) ?? s.adds('top fronts or rears', [SPEAKER.Ltf, SPEAKER.Ltr])),
  'added pairs': (s) => {
    const onlyDecoded = s.method === 'matrix' && s.adds('', [SPEAKER.Lrs]) && playedTops(s);
    return (
      playedPairs(s) ??
      unless(
        !onlyDecoded || !s.moved('exact-downmix'),
        'decoded surrounds stay as they are while `exact-downmix` is on',
      )
    );
  },
  'steered ambience': (s) => s.madeBy('natural', 'classic', 'bed') ?? playedPairs(s),
  'an LFE': lfe,
  'a playing LFE': playedLfe,
  '2.1': subwoofer,
  subwoofer: (s) => subwoofer(s) ?? s.raised('subwoofer'),
  classic,
  'classic with L and R': (s) => fromStereo(s) ?? classic(s) ?? alphaCounts(s),
  'the free law': (s) => classic(s) ?? unless(s.option('classic-law') === 'free', s.state('classic-law')),
  bands: (s) => monoMethod(s, 'bands'),
  room: (s) => monoMethod(s, 'room'),
  'all-pass or phase': dispersion,
  hold: (s) => monoMethod(s, 'room') ?? s.raised('room-hold'),
  widening: (s) => s.raised('widen-amount'),
  'spread or a bed': banks,
  'spread or derived tops': (s) => s.madeBy('spread', 'bed') ?? playedTops(s),
  "spread's C": (s) => s.madeBy('spread') ?? steeredCentre(s),
  dynamics: (s) => banks(s) ?? s.raised('spread-dynamics'),
  spread: (s) => s.madeBy('spread') ?? roomForObject(s),
  object: placedObject,
  'object and surrounds': (s) => object(s) ?? surrounds(s),
  'object and tops': (s) => object(s) ?? tops(s),
  'Lt/Rt': ltRt,
  'two outputs': notMono,
  'free outputs': (s) =>
    notMono(s) ??
    unless(!s.path.simulation, s.state('monitor')) ??
    unless(s.path.layout !== STEREO, 'there are only L and R'),
  'four free outputs': ({ routing: { bus }, values }) =>
    unless(bus.indices.length >= 4, `the output is ${bus.name}`) ??
    unless(outputsAreFree(values), 'a monitor or Lt/Rt has the outputs'),
  'one of those': ({ routing }) =>
    unless(!!routing.simulation || routing.ambisonicChannels > 0, 'no monitor or Ambisonics simulates speakers'),
  'a folded C': (s) => fold(s, playedCentre(s), [SPEAKER.C], 'C'),
  'folded surrounds': (s) => fold(s, splitsTops(s) ? playedPairs(s) : playedSurrounds(s), AROUND, 'surrounds'),
  'folded tops': foldedTops,
  'tops folded together': (s) => foldedTops(s) ?? unless(!splitsTops(s), s.state('fold-tops')),
  limiter: (s) => s.raised('limiter'),
  'that speaker': ({ path: { layout } }, id) => {
    const speakerIndex = SPEAKERS.findIndex((speaker) => id.endsWith(`-${speaker.toLowerCase()}`));
    return unless(layout.has[speakerIndex], `${layout.name} has no ${SPEAKERS[speakerIndex]}`);
  },
};

/**
 * For each parameter: why moving it would change no sample, or undefined if it acts. Other parameters' ids stand in
 * backticks. What only hides a change, such as the bypass, a mute or the fold-down monitor, doesn't count.
 */
export function idleReasons(input: Layout, bus: Layout, values: Float64Array): Reason[] {
  const situations = situationsOf(input, bus, values);
  return PARAMETERS.map(({ id, needs }) => needs && either(...situations.map((each) => RULES[needs](each, id))));
}
