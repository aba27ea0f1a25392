import { MONITOR_LAYOUT_NAMES, USUAL_SOURCE_NAMES } from '../../layouts.ts';
import { LATENCIES } from '../../timing.ts';
import { choice, type Parameter } from '../parameter-kinds.ts';

export const SETUP_PARAMETERS = [
  {
    ...choice('natural', 'classic', 'spread'),
    id: 'method',
    name: 'Method',
    group: 'Setup',
    needs: 'a stereo upmix',
    description: 'How stereo becomes surround: steered, with the classic centre, or through the A/B banks.',
  },
  {
    ...choice('auto', ...USUAL_SOURCE_NAMES),
    id: 'source',
    name: 'Source',
    group: 'Setup',
    needs: 'two inputs',
    description: 'What the input carries. `auto` takes its layout, or stereo on a bus that is as wide as the output.',
  },
  {
    ...choice(...LATENCIES),
    id: 'latency',
    name: 'Latency',
    group: 'Setup',
    description: '`studio` steers best, `live` takes 5 ms at most and has linear phase, and `zero` adds no delay.',
  },
  {
    ...choice('auto', ...MONITOR_LAYOUT_NAMES),
    id: 'monitor-layout',
    name: 'Monitor layout',
    group: 'Output',
    needs: 'one of those',
    description:
      'The speakers that `binaural`, `virtual` and `ambisonics` play. `auto` is the output layout, or 7.1.4 in place of stereo.',
  },
] as const satisfies readonly Parameter[];
