/** These languages have two codes. FFmpeg knows only the second for QuickTime, and would drop the first. */
const QUICKTIME_CODES = [
  'bod:tib cym:wel cze:ces deu:ger ell:gre eus:baq fas:per fre:fra hye:arm isl:ice',
  'kat:geo mkd:mac msa:may mya:bur nld:dut rum:ron slo:slk sqi:alb swe:sve zho:chi',
].flatMap((line) => line.split(' '));

/** The code that QuickTime takes, which also serves to compare two. Undefined if the language isn't stated. */
export function languageOf(code: string | undefined): string | undefined {
  return code === 'und' ? undefined : (QUICKTIME_CODES.find((pair) => pair.startsWith(`${code}:`))?.slice(4) ?? code);
}
