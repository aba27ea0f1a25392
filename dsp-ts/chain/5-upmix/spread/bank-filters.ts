import { fieldsOf, piecesOf } from '../../../blocks/cells.ts';
import type { Channels } from '../../../blocks/context.ts';
import { Switch } from '../../../blocks/fade.ts';
import { Follower } from '../../../blocks/follower.ts';
import { Part } from '../../../blocks/part.ts';
import { Stft } from '../../../blocks/stft.ts';
import { gainFromDb } from '../../../blocks/units.ts';
import { Watch } from '../../../blocks/watch.ts';
import type { DesignerContext } from '../../../filters/fir-designer.ts';
import { highPassGain } from '../../../filters/grid.ts';
import { times } from '../../../formulas/arithmetic.ts';
import { formula } from '../../../formulas/formula.ts';
import { SPEAKER } from '../../../layouts.ts';
import { optionIndex, PARAMETERS, parameterIndex } from '../../../settings/parameters.ts';
import { AbBanks } from '../ab-banks.ts';
import { ABOVE, builtInLowCutHz } from '../space/layers.ts';
import { topHighPassGain } from './difference.ts';
import { Dynamics } from './dynamics.ts';

const WIDTH = parameterIndex('spread-width');
const DEPTH = parameterIndex('spread-depth');
const LOW = parameterIndex('spread-low');
const HIGH = parameterIndex('spread-high');
const DYNAMICS = parameterIndex('spread-dynamics');
const STATIC = optionIndex('spread-dynamics', 'off');
const CUTS = optionIndex('spread-dynamics', 'cuts');
const MULTIBAND = optionIndex('spread-dynamics', 'multiband');

/** The edges of the regions of the multiband variant. */
const REGION_EDGES_HZ = [0, 300, 1200, 4800, Infinity];
const REGION_ORDER = 4;

/** The rear keeps each region's gain of its bank B, and A takes over the rest. */
const movedForward = formula((a: number, frequencyHz: number, gains: readonly number[]) => {
  const step = (i: number) => (gains[i] - gains[i - 1]) * highPassGain(frequencyHz, REGION_EDGES_HZ[i], REGION_ORDER);
  return 1 - (1 - a) * (gains[0] + step(1) + step(2) + step(3));
});

const filterGains = formula((a: number, kept: number, highPass: number) => ({
  a: a * kept,
  topA: a * kept * highPass,
  topB: (1 - a) * kept * highPass,
}));

function bandCount(firstHz: number, lastHz: number, widthOctaves: number): number {
  return 1 + Math.round(Math.log2(lastHz / firstHz) / widthOctaves);
}

const MOST_BANDS = bandCount(PARAMETERS[LOW].min, PARAMETERS[HIGH].max, PARAMETERS[WIDTH].min);

/** The adjustable A/B banks as FIR filters. At ear level, B is what A leaves. */
export class BankFilters extends Part<DesignerContext> {
  readonly a = this.context.designer.createFir(this.context);
  /** With the high-pass of the top speakers. */
  readonly topA = this.context.designer.createFir(this.context);
  readonly topB = this.context.designer.createFir(this.context);

  private readonly modeWatch = new Watch(this.context, [DYNAMICS]);
  private readonly planFollower = new Follower(this.context, [WIDTH, LOW, HIGH], () => this.planBands());
  private readonly plan = fieldsOf(new Float32Array(2), ['firstHz', 'widthOctaves']);
  /** A cell: the gain at the bottom of a cut. */
  private readonly depth = new Float32Array(1);
  private readonly depthFollower = new Follower(this.context, [DEPTH], () => {
    this.depth[0] = gainFromDb(-this.context.controls.values[DEPTH]);
  });
  private readonly grid = this.context.designer.grid;
  private readonly banks = new AbBanks(this.context.kernels, this.grid, MOST_BANDS);
  private readonly listening = new Switch(this.context);
  private readonly stft = new Stft(this.listening.inside, 1);
  private readonly bands = new Dynamics(this.listening.inside, this.stft, MOST_BANDS);
  private readonly regions = new Dynamics(this.listening.inside, this.stft, REGION_EDGES_HZ.length - 1);
  private readonly regionGains = piecesOf(this.regions.state.gain);
  private readonly cuts = new Float32Array(MOST_BANDS);
  /** Per bin. */
  private readonly gainsOfA = this.grid.create();
  private readonly highPass = this.grid.ones.slice();
  private readonly cornerHz = new Float32Array(1);
  private readonly cornerFollower = new Follower(this.context, [ABOVE.lowCut], () => {
    this.cornerHz[0] = builtInLowCutHz(this.context.controls.values, ABOVE);
  });
  private readonly gains = { a: this.grid.create(), topA: this.grid.create(), topB: this.grid.create() };

  constructor(context: DesignerContext) {
    super(context);
    this.regions.place(REGION_EDGES_HZ, REGION_EDGES_HZ.length - 1);
  }

  get dynamic(): boolean {
    return this.context.controls.values[DYNAMICS] !== STATIC;
  }

  get hasTops(): boolean {
    const { has } = this.context.routing.layout;
    return has[SPEAKER.Ltf] || has[SPEAKER.Ltm];
  }

  /** The dynamics listen to the pair. The banks pass only the share `kept` of each bin. */
  follow(pair: Channels, kept: Float32Array, keptChanged: boolean): void {
    const dynamic = this.listening.follow(this.dynamic);
    if (dynamic) this.stft.write(pair);
    const planned = this.planFollower.follow();
    if (planned) this.drawWave();
    const deepened = this.depthFollower.follow();
    const changed = this.modeWatch.changed() || planned || deepened;
    const cutChanged = this.followLowCut();
    if (!changed && !keptChanged && !cutChanged && !(dynamic && this.context.clock.starts)) return;
    if (dynamic) this.stft.analyse();
    this.findGainsOfA(planned);
    this.design(kept);
  }

  private followLowCut(): boolean {
    if (this.context.latencyFrames === 0 || !this.cornerFollower.follow()) return false;
    topHighPassGain.run(this.context.kernels, this.highPass, this.grid.hz, this.cornerHz);
    return true;
  }

  private planBands(): void {
    const { controls, clock, memory } = this.context;
    if (!clock.following && !memory.fresh) return;
    const { values } = controls;
    const count = bandCount(values[LOW], values[HIGH], values[WIDTH]);
    this.banks.place(values[LOW], values[WIDTH], count);
    this.bands.place(this.banks.edgesHz, count);
    this.plan.firstHz[0] = values[LOW];
    this.plan.widthOctaves[0] = values[WIDTH];
  }

  /** Cells are for a tape. They have single precision, so a plan that has never moved is given in bare numbers. */
  private drawWave(): void {
    const { controls, memory } = this.context;
    if (memory.fresh) this.banks.drawWave(controls.values[LOW], controls.values[WIDTH]);
    else this.banks.drawWave(this.plan.firstHz, this.plan.widthOctaves);
  }

  private findGainsOfA(planned: boolean): void {
    const { kernels, controls } = this.context;
    const { bands, cuts, gainsOfA } = this;
    const mode = controls.values[DYNAMICS];
    if (mode === CUTS) bands.follow(planned);
    times.run(kernels, cuts, this.depth, mode === CUTS ? bands.state.gain : 1);
    this.banks.gainsOfA(gainsOfA, cuts);
    if (mode !== MULTIBAND) return;
    this.regions.follow();
    movedForward.run(kernels, gainsOfA, gainsOfA, this.grid.hz, this.regionGains);
  }

  private design(kept: Float32Array): void {
    const { kernels, designer } = this.context;
    const { gains, dynamic } = this;
    filterGains.run(kernels, gains, this.gainsOfA, kept, this.highPass);
    this.a.load(designer.tapsFor(gains.a), dynamic);
    if (!this.hasTops) return;
    this.topA.load(designer.tapsFor(gains.topA), dynamic);
    this.topB.load(designer.tapsFor(gains.topB), dynamic);
  }
}
