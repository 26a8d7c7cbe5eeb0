/** The messages between the main thread and a worker. */
import { type ErrorDetails, InputError } from "../../core/error.ts";

/** Asks for a method of the class that `module` exports by default. A worker makes one of each. */
export interface Call {
  readonly id: number;
  readonly module: string;
  /** Without one, the instance is only made. */
  readonly method?: string;
  readonly args: unknown[];
}

/** Has a worker fetch some modules and be sealed, before it answers any later call. */
export interface Admission {
  readonly admit: readonly string[];
}

/** An error as plain data. Only an `InputError` has details. */
export interface Failure {
  readonly message: string;
  readonly details?: ErrorDetails;
  readonly stack?: string;
}

export interface Reply {
  /** That of the call. A failure outside any call has none. */
  readonly id?: number;
  readonly value?: unknown;
  readonly failure?: Failure;
  /** The third-party modules that the worker is about to run. Only the first such list is true. */
  readonly admitted?: readonly string[];
}

export function toFailure(error: unknown): Failure {
  if (error instanceof InputError) return { message: error.message, details: error.details };
  return error instanceof Error
    ? { message: error.message, stack: error.stack }
    : { message: String(error) };
}

function textOf(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

function countOf(value: unknown): number | undefined {
  return Number.isInteger(value) ? value as number : undefined;
}

/** A plugin may have forged the failure, so each part is kept only if it is of the right type. */
export function fromFailure({ message, details, stack }: Failure): Error {
  const cause = textOf(message) ?? "a plugin failed";
  if (!details) return Object.assign(new Error(cause), { stack: textOf(stack) });
  const { file, line, column, path, hint } = details;
  return new InputError(cause, {
    file: textOf(file),
    line: countOf(line),
    column: countOf(column),
    path: Array.isArray(path) ? path.map((key) => countOf(key) ?? textOf(key) ?? "") : undefined,
    hint: textOf(hint),
  });
}
