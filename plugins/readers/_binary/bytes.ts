/** Some bytes as text, one character each. */
export function latin1(bytes: Uint8Array, start: number, end: number): string {
  return String.fromCharCode(...bytes.subarray(start, end));
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** Frees a large array at once. The garbage collector would wait until memory had peaked. */
export function release({ buffer, byteLength }: ArrayBufferView): void {
  if (byteLength > 2 ** 24) (buffer as ArrayBuffer).transfer(0);
}
