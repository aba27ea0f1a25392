import type { Context } from '../../../blocks/context.ts';
import { Gate } from '../../../blocks/fade.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { clamp } from '../../../blocks/units.ts';
import { Iir } from '../../../filters/iir.ts';
import { optionIndex, PARAMETERS, parameterIndex } from '../../../settings/parameters.ts';
import { cutsHighs, type Layer } from './layers.ts';

const METHOD = parameterIndex('method');
const SPREAD = optionIndex('method', 'spread');

/** The low cut fades in from its default up to this many times that, so the default adds no filter. */
const FULL_CUT_RATIO = 1.25;

/** The lowest corner has rung out by 150 dB. */
const RING_OUT_MS = 45;

const HIGH_CUT_SECTION = 2;

/**
 * The low and high cuts of one layer's speakers, as recursive filters. In `studio`, the steered ambience doesn't need
 * them: its own filters take both cuts, with linear phase (natural/pair-responses.ts).
 */
export class Tone extends Part {
  readonly gate = new Gate(this.context, RING_OUT_MS);

  private readonly filters: Iir;
  private readonly follower: Follower;
  private readonly wet = new Float32Array(this.context.blockFrames);
  private wanted = false;

  constructor(
    context: Context,
    private readonly layer: Layer,
    channels: number,
  ) {
    super(context);
    this.filters = new Iir(this.gate.inside, HIGH_CUT_SECTION + 1, channels);
    this.follower = new Follower(context, [layer.lowCut, layer.highCut], () => {
      const { controls, routing, wholeBlocks } = context;
      const { values } = controls;
      const steered = wholeBlocks && routing.upmixesStereo && values[METHOD] !== SPREAD;
      const ridden = this.gate.staysOpenFor(layer.lowCut) || this.gate.staysOpenFor(layer.highCut);
      const cuts = values[layer.lowCut] > PARAMETERS[layer.lowCut].default || cutsHighs(values, layer);
      this.wanted = !steered && (cuts || ridden);
      this.gate.expect(this.wanted);
      if (ridden) this.tune();
    });
  }

  /** Call it in each pass, before `process`. */
  follow(): void {
    const { gate } = this;
    this.follower.follow();
    if (gate.follow(this.wanted) && this.context.clock.starts && gate.inside.memory.fresh) this.tune();
  }

  /** In place. */
  process(signal: Float32Array, channel: number): void {
    const { gate, wet } = this;
    if (!gate.state.on) return;
    gate.fade.scale(wet, signal);
    this.filters.filter(wet, wet, channel);
    gate.merge(signal, wet);
  }

  private tune(): void {
    const { values } = this.context.controls;
    const { filters, layer } = this;
    const usualHz = PARAMETERS[layer.lowCut].default;
    const corner = filters.warp(Math.max(values[layer.lowCut], usualHz));
    const passed = clamp((FULL_CUT_RATIO - values[layer.lowCut] / usualHz) / (FULL_CUT_RATIO - 1), 0, 1);
    for (let section = 0; section < HIGH_CUT_SECTION; section++) {
      if (layer.lowCutOrder === 2) filters.tuneFirstOrder(section, corner, passed, 1);
      else filters.tune(section, corner, Math.SQRT2, passed, passed * Math.SQRT2, 1);
    }
    if (cutsHighs(values, layer))
      filters.tune(HIGH_CUT_SECTION, filters.warp(values[layer.highCut]), Math.SQRT2, 1, 0, 0);
    else filters.tuneFlat(HIGH_CUT_SECTION, 1);
  }
}
