/** Standard error: messages, and below them a status line that is drawn over. */

const CLEAR_LINE = "\r\x1b[K";

let statusIsShown = false;

function write(text: string): void {
  const bytes = new TextEncoder().encode(statusIsShown ? CLEAR_LINE + text : text);
  try {
    for (let at = 0; at < bytes.length;) at += Deno.stderr.writeSync(bytes.subarray(at));
  } catch {
    // A log that is closed or full must not cost a render, nor change the exit status.
  }
}

/** Text from a scene or a plugin can hold control characters, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}

/** Prints a message. An address that it quotes can hold a password, which is left out. */
export function say(message: string): void {
  write(`${printable(message.replace(/(rediss?:\/+).*@/gi, "$1***@"))}\n`);
  statusIsShown = false;
}

/** Replaces a terminal's status line. An empty text removes it. */
export function setStatus(text: string): void {
  write(text);
  statusIsShown = text !== "";
}
