// What a bounce makes of the settings for Lt/Rt.

import { type Layout, MONO, STEREO } from '../../layouts.ts';
import { chosenEncoding, shiftsSurrounds, takesLtRt, writesLtRt } from '../../lt-rt/matrixing.ts';
import { chosenSimulation } from '../../routing.ts';

const isBed = (layout: Layout): boolean => layout.speakers.length > 2;

/** The speakers that are encoded. A bed's are its own, whatever the layout. */
export function encodedLayout(input: Layout, layout: Layout, settings: Float64Array): Layout {
  const simulation = chosenSimulation(settings);
  if (simulation) throw new Error(`L and R can carry Lt/Rt or the ${simulation} monitor, but not both`);
  if (layout === MONO)
    throw new Error('Lt/Rt has two channels, so matrix-encode needs a layout that is wider than mono');
  return isBed(input) ? input : layout;
}

export function ltRtWarnings(source: Layout, layout: Layout, values: Float64Array, detects: boolean): string[] {
  const [decodes, encodes] = [takesLtRt(values), writesLtRt(values)];
  const warnings: string[] = [];
  if (decodes && !encodes && isBed(source) && !detects) {
    warnings.push(`the source is ${source.name}, so it is not decoded; matrix-encode=on writes Lt/Rt from it`);
  }
  if (encodes && layout === STEREO) warnings.push('there are only L and R to encode, so they pass as they are');
  if (!(decodes || encodes) || !chosenEncoding(values).shifted) return warnings;
  if (!shiftsSurrounds(values)) warnings.push('matrix-shift needs latency=studio, so the surrounds keep their phase');
  else if (!decodes && !isBed(source))
    warnings.push('matrix-shift encodes only a bed, so the surrounds keep their phase');
  return warnings;
}

export interface LtRtReport {
  readonly decoded?: LtRt;
  readonly encoded?: LtRt;
}

export function ltRtReportOf(source: Layout, layout: Layout, values: Float64Array): LtRtReport {
  const ltRt = ltRtOf(values);
  const decodes = takesLtRt(values) && !isBed(source) && layout !== MONO;
  return {
    ...(decodes && { decoded: ltRt }),
    ...(writesLtRt(values) && { encoded: { ...ltRt, shifted: ltRt.shifted && (decodes || isBed(source)) } }),
  };
}

/** For reports: how the surrounds are carried. */
export interface LtRt {
  readonly form: string;
  /** True if the surrounds are turned by 90° between the speakers and Lt/Rt. */
  readonly shifted: boolean;
}

export const ltRtOf = (values: Float64Array): LtRt => ({
  form: chosenEncoding(values).form,
  shifted: shiftsSurrounds(values),
});

export const ltRtText = ({ form, shifted }: LtRt): string => `${form} Lt/Rt${shifted ? ' with the 90° shift' : ''}`;
