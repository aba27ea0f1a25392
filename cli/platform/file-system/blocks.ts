// The buffers that go to and from a disk. They are used again and again, as fresh memory is slow.

/** Direct I/O starts and ends at a multiple of this, in memory and in the file. */
export const PAGE_BYTES = 4096;

/** The system hands one of these to a disk far faster than the small pages that would fill it. */
const HUGE_PAGE_BYTES = 2 ** 21;

const BLOCK_BYTES = { least: 2 ** 18, most: 2 * HUGE_PAGE_BYTES };
const PIECES_IN_BLOCK = 8;

/** Gives the first place in `bytes` whose address is a multiple of `pageBytes`, and asks for such pages. */
export type FindPages = (bytes: Uint8Array, pageBytes: number) => number;

export class Blocks {
  private readonly spares: Uint8Array[] = [];

  /** Only native code knows addresses. */
  constructor(readonly findPages?: FindPages) {}

  /** It holds a few pieces of this size, or at least one and a page. */
  take(pieceBytes: number): Uint8Array {
    const roomy = 2 ** Math.ceil(Math.log2(Math.max(PIECES_IN_BLOCK * pieceBytes, BLOCK_BYTES.least)));
    const size = Math.max(Math.min(roomy, BLOCK_BYTES.most), pieceBytes + PAGE_BYTES);
    const spare = this.spares.findIndex(({ length }) => length >= size);
    if (spare >= 0) return this.spares.splice(spare, 1)[0];
    const pageBytes = size < HUGE_PAGE_BYTES ? PAGE_BYTES : HUGE_PAGE_BYTES;
    const bytes = new Uint8Array(size + pageBytes);
    const start = this.findPages?.(bytes, pageBytes) ?? 0;
    return bytes.subarray(start, start + size);
  }

  giveBack(block: Uint8Array): void {
    this.spares.push(block);
  }
}
