// No model can tell a voice's pops and rumble from other bass. So the LFE gives way as a whole while a voice is much
// louder than the bass, and stays down between words. Lasting bass as loud as the voice, such as a blast, gets through.

import { fieldsOf } from '../../../blocks/cells.ts';
import { type Context, framesOf, keptPerBlock } from '../../../blocks/context.ts';
import { Part } from '../../../blocks/part.ts';
import { glide } from '../../../blocks/ramp.ts';
import { type Gliding, SteeredGains } from '../../../blocks/steered-gains.ts';
import { clamp } from '../../../blocks/units.ts';
import { blend } from '../../../formulas/arithmetic.ts';
import { type Complex, powerOf } from '../../../formulas/complex.ts';
import { formula, type Operand, sum } from '../../../formulas/formula.ts';
import { leaked } from '../../../formulas/leak.ts';
import { BINS } from '../../../network/bands.ts';
import type { SpeechModel } from '../../../speech/model.ts';
import { SILENCE } from '../../../speech/predictions.ts';

/** The bass that decides lies above any offset and below the pitch of voices: from the model's bin 1 up to this. */
const BASS_END = 4;

/** The gain is ½ where the bass has this share of the power of the voice's peaks. */
const EVEN_SHARE = 0.1;

/** The voice's peak falls slowly through the pauses of a talk, and fast after its end. */
const PAUSE_RELEASE_MS = 2000;
const END_RELEASE_MS = 150;

/** The bass is averaged over a few of its periods. */
const BASS_MS = 60;

/** A microphone's pop is loud but short. So new bass counts for this share, which grows with this time constant. */
const SUDDEN_SHARE = 0.02;
const GROWTH_MS = 110;

/**
 * Playback may start in a breath or in room tone. So for a moment it assumes a voice that peaks at this power of L + R,
 * as dialogue does at its usual level.
 */
const FIRST_PEAK = 0.03;
const FIRST_MS = 800;

const POWERS = ['speech', 'bass'] as const;

type Powers = Readonly<Record<(typeof POWERS)[number], number>>;

const powersOf = sum((mid: Complex, share: number, bin: number, scale: number): Powers => {
  const power = scale * powerOf(mid);
  return { speech: bin < BASS_END ? 0 : share ** 2 * power, bass: bin > 0 && bin < BASS_END ? power : 0 };
});

const followed = formula(
  (past: Powers, newest: Powers, talk: number, kept: readonly number[]): Powers => ({
    speech: Math.max(newest.speech, leaked(past.speech, blend(kept[0], kept[1], Math.min(2 * talk, 1)))),
    bass: blend(newest.bass + SILENCE, past.bass, kept[2]),
  }),
);

const lastingOf = formula((past: number, bass: number, kept: number) => clamp(past / kept, SUDDEN_SHARE * bass, bass));

const advanced = formula((progress: number, step: number) => Math.min(progress + step, 1));

const gainOf = formula((speech: number, bass: number, started: number, depth: number) => {
  const peak = Math.max(speech, FIRST_PEAK * (1 - started ** 4) ** 2);
  return 1 / (1 + ((depth * EVEN_SHARE * peak) / bass) ** 2);
});

const ducked = formula(
  (sample: number, { from, to }: Gliding<{ gain: number }>, progress: number, fade: number) =>
    sample * (glide(from.gain, to.gain, progress) * fade + (1 - fade)),
);

/** Keeps dialogue out of the LFE channel. */
export class LfeDucker extends Part {
  private readonly bins = Float32Array.from({ length: BINS }, (_, bin) => bin);
  private readonly newest = fieldsOf(new Float32Array(POWERS.length), POWERS);
  private readonly powers = fieldsOf(this.context.memory.floats(POWERS.length), POWERS);
  private readonly lastingBass = this.context.memory.floats(1);
  private readonly keptGrowth = keptPerBlock(this.context, GROWTH_MS);
  /** A cell that rises from 0 to 1 over the first moment. */
  private readonly started = this.context.memory.floats(1);
  private readonly startStep = this.context.blockFrames / framesOf(this.context, FIRST_MS);
  private readonly gains = new SteeredGains(this.context, ['gain'], 1);
  private readonly kept = [END_RELEASE_MS, PAUSE_RELEASE_MS, BASS_MS].map((ms) => keptPerBlock(this.context, ms));
  /** From the sum of the bins' powers to the signal's. */
  private readonly scale: number;

  constructor(
    context: Context,
    private readonly model: SpeechModel,
  ) {
    super(context);
    this.scale = 1 / (model.share.all.length - 1) ** 2;
  }

  /** In a block's first pass, before the model can move on. `depth` is a cell: at 0, the LFE stays as it is. */
  follow(depth: Float32Array): void {
    const { kernels } = this.context;
    const { model, newest, powers, lastingBass, started, gains } = this;
    powersOf.run(kernels, newest, model.predictions.newest.mid.heard, model.share.heard, this.bins, this.scale);
    followed.run(kernels, powers, powers, newest, model.findings.talk, this.kept);
    lastingOf.run(kernels, lastingBass, lastingBass, powers.bass, this.keptGrowth);
    advanced.run(kernels, started, started, this.startStep);
    gainOf.run(kernels, gains.next.gain, powers.speech, lastingBass, started, depth);
    gains.advance();
  }

  /** `fade` is that of the speech stage, without which the ducking would start with a click. */
  duck(lfe: Float32Array, fade: Operand): void {
    ducked.run(this.context.kernels, lfe, lfe, this.gains.sets[0], this.context.clock.progress, fade);
  }
}
