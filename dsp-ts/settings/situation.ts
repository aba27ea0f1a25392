// What the rules of needs.ts ask about the chain. Each answer is a reason, so `a ?? b` means that both must hold.

import { layoutWithin } from '../detection/channel-groups.ts';
import { type Layout, MONO } from '../layouts.ts';
import { Routing } from '../routing.ts';
import { PARAMETERS, type ParameterId, parameterIndex } from './parameters.ts';
import { formatValue } from './values.ts';

/** Why something does nothing, as a clause; or undefined if it acts. */
export type Reason = string | undefined;

export const unless = (holds: boolean, reason: string): Reason => (holds ? undefined : reason);

/** One that holds is enough. Otherwise the first gives the reason. */
export const either = (...reasons: Reason[]): Reason => (reasons.includes(undefined) ? undefined : reasons[0]);

/** One path through the chain, with its settings. */
export class Situation {
  constructor(
    readonly routing: Routing,
    /** The same, but on the bed path of `source-detect` it has that path's source. */
    readonly path: Routing,
    readonly values: Float64Array,
  ) {}

  /** What makes the speakers. */
  get method(): string {
    const { fromBed, layout, matrix } = this.path;
    return fromBed ? 'bed' : layout === MONO ? 'mono' : matrix.decodes ? 'matrix' : this.option('method');
  }

  number(id: ParameterId): number {
    return this.values[parameterIndex(id)];
  }

  option(id: ParameterId): string {
    return formatValue(PARAMETERS[parameterIndex(id)], this.number(id));
  }

  /** "limiter is off", or "widen-amount is 0 %". */
  state(id: ParameterId): string {
    return `\`${id}\` is ${this.option(id)}`;
  }

  /** Each of these switches, amounts and choices must be above its lowest value. */
  raised(...ids: ParameterId[]): Reason {
    const lowest = ids.find((id) => this.number(id) === PARAMETERS[parameterIndex(id)].min);
    return lowest && this.state(lowest);
  }

  /** One of these must be away from its default. */
  moved(...ids: ParameterId[]): Reason {
    const moved = ids.some((id) => this.number(id) !== PARAMETERS[parameterIndex(id)].default);
    return moved ? undefined : ids.map((id) => this.state(id)).join(', and ');
  }

  /** One of these must make the speakers. */
  madeBy(...methods: string[]): Reason {
    const { method, path } = this;
    if (methods.includes(method)) return undefined;
    if (method === 'bed') return `the source is ${path.source.name}`;
    if (method === 'mono') return 'the layout is mono';
    return this.state(method === 'matrix' ? 'matrix-decode' : 'method');
  }

  /** The upmix must add one of these speakers to the source's. */
  adds(what: string, speakerIndices: readonly number[]): Reason {
    const { layout, source, fromBed, matrix } = this.path;
    const present = speakerIndices.filter((speakerIndex) => layout.has[speakerIndex]);
    if (present.length === 0) return `${layout.name} has no ${what}`;
    if (!fromBed) return undefined;
    if (present.every((speakerIndex) => source.has[speakerIndex])) return `the source has its own ${what}`;
    return matrix.encodes ? 'a bed is encoded as it is' : undefined;
  }
}

/** With `source-detect`, the input may be stereo or a bed from one moment to the next. */
export function situationsOf(input: Layout, bus: Layout, values: Float64Array): Situation[] {
  const [routing, bedPath] = [new Routing(input, bus), new Routing(input, bus)];
  routing.follow(values);
  if (routing.bed) bedPath.copy(routing, layoutWithin(routing.bed, 1));
  return (routing.bed ? [routing, bedPath] : [routing]).map((path) => new Situation(routing, path, values));
}
