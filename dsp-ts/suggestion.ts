import leven from 'leven';

/** No name is nearly this long, and comparing a megabyte with each of them would stall a host. */
const LONGEST_TYPED = 64;

const MOST_SUGGESTED = 3;

/** The end of a message about an unknown name: the names that are a typing slip away, or else those that contain it. */
export function suggestion(typed: string, names: readonly string[]): string {
  const wanted = typed.slice(0, LONGEST_TYPED).trim().toLowerCase();
  const distances = names.map((name) => leven(wanted, name.toLowerCase()));
  const least = Math.min(...distances);
  const near =
    least <= Math.ceil(wanted.length / 3)
      ? names.filter((_, i) => distances[i] === least)
      : names.filter((name) => wanted.length > 2 && name.toLowerCase().includes(wanted));
  return near.length > 0 ? ` (did you mean ${near.slice(0, MOST_SUGGESTED).join(' or ')}?)` : '';
}
