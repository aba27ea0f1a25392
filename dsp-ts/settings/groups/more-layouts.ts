import { MORE_LAYOUTS, MORE_SOURCE_NAMES } from '../../layouts.ts';
import { choice, type Parameter } from '../parameter-kinds.ts';

export const MORE_LAYOUT_PARAMETERS = [
  {
    ...choice('auto', ...MORE_SOURCE_NAMES),
    id: 'source-more',
    name: 'More sources',
    group: 'Setup',
    needs: 'two inputs',
    description: 'Goes on with the list of `source`, and counts while that is `auto`.',
  },
  {
    ...choice('auto', ...MORE_LAYOUTS.map(({ name }) => name)),
    id: 'monitor-layout-more',
    name: 'More monitor layouts',
    group: 'Output',
    needs: 'one of those',
    description: 'Goes on with the list of `monitor-layout`, and counts while that is `auto`.',
  },
] as const satisfies readonly Parameter[];

/** A released list can't grow, so it goes on in a second parameter. The editor and `--set` take the two as one list. */
export const CONTINUATIONS: Readonly<Record<string, (typeof MORE_LAYOUT_PARAMETERS)[number] | undefined>> = {
  source: MORE_LAYOUT_PARAMETERS[0],
  'monitor-layout': MORE_LAYOUT_PARAMETERS[1],
};

export const isContinuation = (id: string): boolean => MORE_LAYOUT_PARAMETERS.some((more) => more.id === id);
