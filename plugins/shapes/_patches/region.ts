/** A rectangle in the plane of the parameters. */
export class Region {
  u0 = 0;
  u1 = 0;
  v0 = 0;
  v1 = 0;

  set(u0: number, u1: number, v0: number, v1: number): this {
    this.u0 = u0, this.u1 = u1, this.v0 = v0, this.v1 = v1;
    return this;
  }

  copy({ u0, u1, v0, v1 }: Region): this {
    return this.set(u0, u1, v0, v1);
  }

  /** Keeps the upper half along u or v, and gives the lower half to `other`. */
  halve(alongU: boolean, other: Region): Region {
    other.copy(this);
    if (alongU) other.u1 = this.u0 = (this.u0 + this.u1) / 2;
    else other.v1 = this.v0 = (this.v0 + this.v1) / 2;
    return other;
  }
}
