/** How a comparison writes its numbers. */

export function showCount(count: number): string {
  return count.toLocaleString("en-US");
}

/** Three significant digits, with no exponent. */
export function showNumber(value: number): string {
  return value.toLocaleString("en-US", {
    minimumSignificantDigits: 3,
    maximumSignificantDigits: 3,
  });
}

export function showTime(seconds: number): string {
  return seconds < 1 ? `${showNumber(seconds * 1000)} ms` : `${showNumber(seconds)} s`;
}

export function showBytes(bytes: number): string {
  if (bytes < 1000) return `${Math.round(bytes)} B`;
  return bytes < 1e6 ? `${showNumber(bytes / 1e3)} kB` : `${showNumber(bytes / 1e6)} MB`;
}
