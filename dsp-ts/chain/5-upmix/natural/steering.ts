import type { Frame } from '../../../blocks/analyser.ts';
import type { Context } from '../../../blocks/context.ts';
import { parameterIndex } from '../../../settings/parameters.ts';
import { Ambience } from './ambience.ts';
import { Bands } from './bands.ts';
import { Centre } from './centre.ts';
import { BlockCovariance, SmoothedCovariance } from './covariance.ts';
import { tuningFor } from './tuning.ts';

const WIDTH = parameterIndex('centre-width');
const BALANCE = parameterIndex('front-rear-balance');

/** Decides, from each block's frames and those before them, what is centred and what is ambience. */
export class Steering {
  readonly centre: Centre;
  readonly ambience: Ambience;

  private readonly newest: BlockCovariance;
  private readonly quick: SmoothedCovariance;
  private readonly slow: SmoothedCovariance;

  constructor(private readonly context: Context) {
    const tuning = tuningFor(context);
    const bands = new Bands(context);
    this.centre = new Centre(context, bands, tuning);
    this.ambience = new Ambience(context, bands, tuning);
    this.newest = new BlockCovariance(context, bands);
    this.quick = new SmoothedCovariance(context, bands, tuning.quickMs);
    this.slow = new SmoothedCovariance(context, bands, tuning.slowMs);
  }

  reset(): void {
    this.quick.reset();
    this.slow.reset();
    this.centre.mixture.reset();
  }

  followControls(): void {
    this.centre.setWidth(this.context.controls.fraction(WIDTH));
    this.ambience.setBalance(this.context.controls.fraction(BALANCE));
  }

  follow(frames: readonly Frame[]): void {
    const { newest, quick, slow, centre } = this;
    newest.measure(frames);
    quick.follow(newest);
    slow.follow(newest);
    centre.follow(quick, slow);
    this.ambience.follow(quick, slow, centre.mixture.closeness);
  }
}
