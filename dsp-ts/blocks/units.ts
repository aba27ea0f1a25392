export function gainFromDb(levelDb: number): number {
  return 10 ** (levelDb / 20);
}

export function radiansFrom(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

export function limited(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
