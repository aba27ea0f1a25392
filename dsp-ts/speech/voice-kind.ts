// The separator takes parts of a sung vocal for speech and leaves others, so the vocal would jump between C and L/R.
// This follows the classifier over time. In a song nothing counts as speech, and in a cry more does.

import { fieldsOf } from '../blocks/cells.ts';
import { Part } from '../blocks/part.ts';
import { clamp } from '../blocks/units.ts';
import { blend } from '../formulas/arithmetic.ts';
import { type Arrays, formula } from '../formulas/formula.ts';
import { probability } from '../network/activations.ts';
import type { Listening } from '../network/bands.ts';
import type { SpeechPorts } from './topology.ts';

/** Losing a word is worse than moving a note, so the log odds of singing count for this much less. */
const CAUTION = 0.5;

/** They also fall by these weights as the log odds of a voice, and of a cry, pass those that singers usually get. */
const SINGER_VOICE_LOG_ODDS = 3;
const VOICE_WEIGHT = 0.6;
const SINGER_CRY_LOG_ODDS = -3.5;
const CRY_WEIGHT = 1;

/** How much of the counts of frames is left after a frame. They reach back about four seconds. */
const KEPT_COUNT = 0.995;

/** So many frames of talk are assumed, and so many more after real talk: there a held note is more often a scream. */
const PRIOR_FRAMES = 2;
const DIALOGUE_PRIOR_FRAMES = 50;

/** That dialogue is established by so many frames of sure talk, and forgotten over about twenty seconds. */
const SURE_TALK_LOG_ODDS = [-2.5, -3.5];
const DIALOGUE_FRAMES = 40;
const KEPT_DIALOGUE = 0.999;

/** The hold starts where the first share of the voiced frames was sung, and is whole from the second. */
const SUNG_SHARES = [0.35, 0.55];

/** Talk breaks through the hold as the recent log odds of singing fall from the first to the second. */
const TALK_LOG_ODDS = [-0.25, -1.25];
const KEPT_RECENT = 0.7;

/** A cry counts between these probabilities. The separator needs no help where its log odds of a voice are high. */
const CRY_PROBABILITIES = [0.3, 0.6];
const DOUBTFUL_LOG_ODDS = [5, 3];

/** A cry, or talk that broke through, stays for about a syllable. */
const KEPT_SYLLABLE = 0.9;

/** Each from 0 to 1. */
export interface Kind {
  /** That the voice is a singer's. */
  readonly song: number;
  /** That it laughs, screams or sobs, and that the separator may miss it. */
  readonly cry: number;
}

interface Evidence extends Kind {
  /** Leaky counts of the frames with a voice, and of those in which it sang. */
  readonly voiced: number;
  readonly sung: number;
  /** The log odds of singing, over the last few frames. */
  readonly recent: number;
  /** From 0 to 1: that someone talks now, and that someone did in this scene. */
  readonly talk: number;
  readonly dialogue: number;
}

const FIELDS = ['song', 'cry', 'voiced', 'sung', 'recent', 'talk', 'dialogue'] as const;

const ramp = (value: number, ends: readonly number[]): number => clamp((value - ends[0]) / (ends[1] - ends[0]), 0, 1);

const weighed = formula((past: Evidence, voice: number, kinds: readonly number[]): Evidence => {
  const [sings, cries] = kinds;
  const weight = probability(voice) ** 2;
  const doubt =
    VOICE_WEIGHT * Math.max(voice - SINGER_VOICE_LOG_ODDS, 0) + CRY_WEIGHT * Math.max(cries - SINGER_CRY_LOG_ODDS, 0);
  const logOdds = sings - CAUTION - doubt;
  const voiced = KEPT_COUNT * past.voiced + weight;
  const sung = KEPT_COUNT * past.sung + weight * probability(logOdds);
  const recent = blend(weight * logOdds, past.recent, KEPT_RECENT);
  const talk = Math.max(ramp(recent, TALK_LOG_ODDS), KEPT_SYLLABLE * past.talk);
  const hold = ramp(sung / (voiced + PRIOR_FRAMES + DIALOGUE_PRIOR_FRAMES * past.dialogue), SUNG_SHARES);
  const cry = ramp(probability(cries), CRY_PROBABILITIES) * ramp(voice, DOUBTFUL_LOG_ODDS);
  const dialogue = clamp(
    KEPT_DIALOGUE * past.dialogue + (weight * (ramp(recent, SURE_TALK_LOG_ODDS) - hold)) / DIALOGUE_FRAMES,
    0,
    1,
  );
  return {
    song: hold * (1 - talk),
    cry: Math.max(cry, KEPT_SYLLABLE * past.cry),
    voiced,
    sung,
    recent,
    talk,
    dialogue,
  };
});

export class VoiceKind extends Part<Listening> {
  private readonly evidence = fieldsOf(this.context.memory.floats(FIELDS.length), FIELDS);
  /** Cells. */
  readonly value: Arrays<Kind> = { song: this.evidence.song, cry: this.evidence.cry };

  follow({ verdicts, kinds }: SpeechPorts): void {
    weighed.run(this.context.kernels, this.evidence, this.evidence, verdicts[0], kinds);
  }
}
