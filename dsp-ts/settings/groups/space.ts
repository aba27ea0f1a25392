import { HERTZ, MILLISECONDS, type Parameter, PERCENT } from '../parameter-kinds.ts';

export const SURROUND_GROUP = 'Surround speakers';
export const HEIGHT_GROUP = 'Height speakers';

/** A recursive filter thumps if its corner falls far in one block. */
const CUT = { ...HERTZ, smoothingMs: 200 } as const;
const HIGH_CUT = { ...CUT, min: 1000, max: 20000, default: 20000 } as const;
const DELAY = { ...MILLISECONDS, min: 0, max: 40, default: 0 } as const;

export const SPACE_PARAMETERS = [
  {
    ...CUT,
    id: 'centre-low-cut',
    name: 'Centre low cut',
    group: 'Centre',
    needs: 'a playing C',
    description: 'Below this, centred sound such as kick and bass stays in L and R.',
    min: 20,
    max: 1000,
    default: 20,
    offAtMinimum: true,
  },
  {
    ...PERCENT,
    id: 'transients-front',
    name: 'Transients front',
    group: 'Space',
    needs: 'surrounds or tops',
    description: 'Keeps claps, drum hits and other attacks out of the surrounds and heights.',
    min: 0,
    max: 100,
    default: 0,
  },
  {
    ...CUT,
    id: 'surround-low-cut',
    name: 'Surround low cut',
    group: SURROUND_GROUP,
    needs: 'playing surrounds',
    description: "The surrounds' lower limit. Up to 80 Hz, it cuts only steered ambience.",
    min: 20,
    max: 2000,
    default: 80,
  },
  {
    ...HIGH_CUT,
    id: 'surround-high-cut',
    name: 'Surround high cut',
    group: SURROUND_GROUP,
    needs: 'playing surrounds',
    description: "The surrounds' upper limit. 20000 Hz is off.",
  },
  {
    ...DELAY,
    id: 'surround-delay',
    name: 'Surround delay',
    group: SURROUND_GROUP,
    needs: 'playing surrounds',
    description: 'Delays the surrounds. With an exact downmix, their inverse echo colours L and R.',
  },
  {
    ...CUT,
    id: 'height-low-cut',
    name: 'Height low cut',
    group: HEIGHT_GROUP,
    needs: 'playing tops',
    description: "The tops' lower limit.",
    min: 100,
    max: 4000,
    default: 500,
  },
  {
    ...HIGH_CUT,
    id: 'height-high-cut',
    name: 'Height high cut',
    group: HEIGHT_GROUP,
    needs: 'playing tops',
    description: "The tops' upper limit. 20000 Hz is off.",
  },
  {
    ...DELAY,
    id: 'height-delay',
    name: 'Height delay',
    group: HEIGHT_GROUP,
    needs: 'playing tops',
    description: 'Delays the top speakers. With an exact downmix, that colours L and R too.',
  },
] as const satisfies readonly Parameter[];
