export function gainFromDb(levelDb: number): number {
  return 10 ** (levelDb / 20);
}

/** The magnitude of a Linkwitz-Riley high-pass, whose slope is `order` × 6 dB per octave. */
export function highPassGain(frequencyHz: number, cornerHz: number, order: number): number {
  const rise = (frequencyHz / cornerHz) ** order;
  return rise / (1 + rise);
}
