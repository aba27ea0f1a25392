import type { Context } from '../../../blocks/context.ts';
import { gainFromDb } from '../../../blocks/units.ts';
import { Watch } from '../../../blocks/watch.ts';
import type { Fir } from '../../../filters/fir.ts';
import type { FirDesigner } from '../../../filters/fir-designer.ts';
import { optionIndex, PARAMETERS, parameterIndex } from '../../../settings/parameters.ts';
import { AbBanks } from '../ab-banks.ts';
import { topHighPass } from './difference.ts';
import { Dynamics } from './dynamics.ts';

const WIDTH = parameterIndex('spread-width');
const DEPTH = parameterIndex('spread-depth');
const LOW = parameterIndex('spread-low');
const HIGH = parameterIndex('spread-high');
const DYNAMICS = parameterIndex('spread-dynamics');
const STATIC = optionIndex('spread-dynamics', 'off');
const CUTS = optionIndex('spread-dynamics', 'cuts');
const MULTIBAND = optionIndex('spread-dynamics', 'multiband');

function bandCount(firstHz: number, lastHz: number, widthOctaves: number): number {
  return 1 + Math.round(Math.log2(lastHz / firstHz) / widthOctaves);
}

/** The adjustable A/B banks as FIR filters. At ear level, B is what A leaves. */
export class BankFilters {
  readonly a: Fir;
  /** With the high-pass of the top speakers. */
  readonly topA: Fir;
  readonly topB: Fir;

  private readonly watch: Watch;
  private readonly banks: AbBanks;
  private readonly dynamics: Dynamics;
  private readonly cuts: Float32Array;
  private readonly highPass: Float32Array;
  private readonly gains: Float32Array;
  private readonly work: Float32Array;
  private wasDynamic = false;

  constructor(
    private readonly context: Context,
    private readonly designer: FirDesigner,
  ) {
    const { grid } = designer;
    this.a = designer.createFir(context);
    this.topA = designer.createFir(context);
    this.topB = designer.createFir(context);
    this.watch = new Watch(context, [WIDTH, DEPTH, LOW, HIGH, DYNAMICS]);
    this.banks = new AbBanks(context.kernels, grid);
    this.cuts = new Float32Array(bandCount(PARAMETERS[LOW].min, PARAMETERS[HIGH].max, PARAMETERS[WIDTH].min));
    this.dynamics = new Dynamics(context, grid, this.cuts.length);
    this.highPass = topHighPass(context, grid);
    this.gains = grid.create();
    this.work = grid.create();
  }

  get dynamic(): boolean {
    return this.context.controls.values[DYNAMICS] !== STATIC;
  }

  reset(): void {
    this.a.reset();
    this.topA.reset();
    this.topB.reset();
    this.watch.reset();
    this.wasDynamic = false;
  }

  /** The dynamics listen to `left` and `right`. The banks pass only the share `kept` of each bin. */
  follow(left: Float32Array, right: Float32Array, kept: Float32Array, keptChanged: boolean): void {
    const { dynamic } = this;
    if (dynamic && !this.wasDynamic) this.dynamics.reset();
    this.wasDynamic = dynamic;
    if (dynamic) this.dynamics.write(left, right);
    const changed = this.watch.changed();
    if (changed) this.planBands();
    if (!changed && !keptChanged && !(dynamic && this.context.clock.starts)) return;
    this.findGainsOfA();
    this.design(kept);
  }

  private planBands(): void {
    const { values } = this.context.controls;
    const { plan } = this.banks;
    plan.firstHz = values[LOW];
    plan.widthOctaves = values[WIDTH];
    plan.count = bandCount(values[LOW], values[HIGH], values[WIDTH]);
    this.banks.followPlan();
  }

  private findGainsOfA(): void {
    const { kernels, controls } = this.context;
    const { cuts, gains, work } = this;
    cuts.fill(gainFromDb(-controls.values[DEPTH]));
    if (controls.values[DYNAMICS] === CUTS) this.dynamics.deepen(cuts, this.banks.plan);
    this.banks.gainsOfA(gains, cuts);
    if (controls.values[DYNAMICS] !== MULTIBAND) return;
    // A takes over what B gives up: 1 − (1 − A) × rear.
    this.dynamics.rearGains(work);
    kernels.scale(gains, gains, 1, -1);
    kernels.multiplyAdd(gains, gains, work, this.designer.grid.ones);
  }

  private design(kept: Float32Array): void {
    const { kernels } = this.context;
    const { designer, gains, work, highPass } = this;
    kernels.multiply(gains, gains, kept);
    this.a.load(designer.tapsFor(gains));
    kernels.multiply(work, gains, highPass);
    this.topA.load(designer.tapsFor(work));
    kernels.subtract(work, kept, gains);
    kernels.multiply(work, work, highPass);
    this.topB.load(designer.tapsFor(work));
  }
}
