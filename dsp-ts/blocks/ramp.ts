/** A value that crosses each block in a straight line, from where the last block left it. */
export class Ramp {
  from = 0;
  to = 0;
  private fresh = true;

  reset(): void {
    this.fresh = true;
  }

  /** Call it once in every block. */
  moveTo(value: number): void {
    this.from = this.fresh ? value : this.to;
    this.to = value;
    this.fresh = false;
  }

  staysAt(value: number): boolean {
    return this.from === value && this.to === value;
  }
}
