export function gainFromDb(levelDb: number): number {
  return 10 ** (levelDb / 20);
}

export function dbFromGain(gain: number): number {
  return 20 * Math.log10(gain);
}

export function powerDb(power: number): number {
  return 10 * Math.log10(power);
}

export function radiansFrom(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
