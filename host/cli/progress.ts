import { formatDuration } from "../base/format.ts";
import { say, setStatus } from "./terminal.ts";

const REDRAW_MS = 100;
/** A log gets a line only now and then. */
const LOG_MS = 10_000;
const BAR_WIDTH = 30;

/** Shows how far `done` has come from 0 to 1, and the time left, until it is disposed of. */
export function showProgress(done: () => number): Disposable {
  const isTerminal = Deno.stderr.isTerminal(), start = performance.now(), before = done();
  const draw = (): void => {
    const now = done(), seconds = (performance.now() - start) / 1000;
    const left = Math.ceil(seconds * (1 - now) / (now - before));
    const time = now > before ? `, ${formatDuration(left).replace(".00", "")} left` : "";
    const status = `${Math.floor(100 * now)}%${time}`;
    if (isTerminal) setStatus(`${"█".repeat(now * BAR_WIDTH).padEnd(BAR_WIDTH, "░")} ${status}`);
    else say(status);
  };
  const timer = setInterval(draw, isTerminal ? REDRAW_MS : LOG_MS);
  return {
    [Symbol.dispose](): void {
      clearInterval(timer);
      setStatus("");
    },
  };
}
