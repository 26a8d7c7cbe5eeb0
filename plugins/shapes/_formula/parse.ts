/**
 * The grammar of formulas. Text becomes steps in a graph, and is never run as code.
 *
 * ```text
 * sum     = product { ("+" | "-") product }
 * product = signed { ("*" | "/") signed }
 * signed  = ("+" | "-") signed | atom [ "^" signed ]
 * atom    = number | name | name "(" sum { "," sum } ")" | "(" sum ")"
 * ```
 *
 * @module
 */
import { checkLimit, type ErrorDetails, InputError } from "../../../core/mod.ts";
import { type Callable, CONSTANTS, DERIVED, FUNCTION_NAMES, PRIMITIVES } from "./functions.ts";
import { hintForName, hintForSymbol, pointAt } from "./hints.ts";
import { cancelled } from "./monomial.ts";
import { Op } from "./operations.ts";
import type { ExpressionGraph, Slot } from "./graph.ts";

const TOKEN = /(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(?<name>[a-zA-Z_]\w*)|\*\*|\S/gu;

interface Token {
  readonly kind: "number" | "name" | "symbol" | "end";
  readonly text: string;
  readonly offset: number;
}

/** The names that a formula may use besides constants and functions, and their values. */
export type Scope = ReadonlyMap<string, Slot>;

/**
 * Adds a formula to a graph, and returns the slot of its result. `path` leads to the parameter that
 * holds it, for messages.
 */
export function parse(
  formula: string | number,
  graph: ExpressionGraph,
  scope: Scope,
  path: ErrorDetails["path"],
): Slot {
  const text = String(formula);
  checkLimit("characters in a formula", text.length, { path });
  return new Parser(text, graph, scope, path).formula();
}

/** The scope of a graph whose first inputs are `variables`. Each formula of `where` adds its name. */
export function scopeOf(
  graph: ExpressionGraph,
  variables: readonly string[],
  where: Readonly<Record<string, string | number>> = {},
): Scope {
  const scope = new Map(variables.map((name, input) => [name, input]));
  checkLimit("characters in a formula", Object.values(where).join().length, { path: ["where"] });
  for (const [name, formula] of Object.entries(where)) {
    const path = ["where", name], isTaken = scope.has(name) || FUNCTION_NAMES.includes(name);
    if (isTaken) throw new InputError(`the name "${name}" is already in use`, { path });
    if (!/^[a-zA-Z_]\w*$/.test(name)) {
      const hint = "A name has letters, digits and _, and starts with no digit.";
      throw new InputError(`${JSON.stringify(name)} is not a name`, { path, hint });
    }
    scope.set(name, parse(formula, graph, scope, path));
  }
  return scope;
}

function callableOf(name: string): Callable | undefined {
  if (!DERIVED.has(name)) return PRIMITIVES.get(name);
  const [arity, formula] = DERIVED.get(name)!;
  return {
    arity: [arity, arity],
    record: (graph, args) =>
      new Parser(formula, graph, new Map(args.map((slot, i) => ["abc"[i], slot])), null).formula(),
  };
}

function tokenize(text: string): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map(({ 0: text, index, groups }): Token => {
    const kind = groups!.number ? "number" : groups!.name ? "name" : "symbol";
    return { kind, text, offset: index };
  });
  return [...tokens, { kind: "end", text: "", offset: text.trimEnd().length }];
}

class Parser {
  readonly text: string;
  readonly graph: ExpressionGraph;
  readonly scope: Scope;
  /** Null for the text of a built-in function, whose caller checks the result. */
  readonly path: ErrorDetails["path"] | null;
  readonly #tokens: Token[];
  #at = 0;
  #depth = 0;

  constructor(
    text: string,
    graph: ExpressionGraph,
    scope: Scope,
    path: Parser["path"],
  ) {
    this.text = text;
    this.graph = graph;
    this.scope = scope;
    this.path = path;
    this.#tokens = tokenize(text);
  }

  formula(): Slot {
    const result = this.#sum();
    if (this.#next.kind !== "end") throw this.#unexpected("an operator");
    return result;
  }

  get #next(): Token {
    return this.#tokens[this.#at];
  }

  /** Consumes the next token if it is one of the symbols. */
  #take(...symbols: string[]): Token | undefined {
    return symbols.includes(this.#next.text) ? this.#tokens[this.#at++] : undefined;
  }

  #sum(): Slot {
    let result = this.#product();
    for (let sign; (sign = this.#take("+", "-"));) {
      const op = sign.text === "+" ? Op.add : Op.subtract;
      result = this.#finite(sign, this.graph.apply(op, result, this.#product()));
    }
    return result;
  }

  #product(): Slot {
    let result = this.#signed();
    for (let sign; (sign = this.#take("*", "/"));) {
      const op = sign.text === "*" ? Op.multiply : Op.divide, operand = this.#signed();
      if (op === Op.divide && this.path !== null && this.graph.steps[operand].value === 0) {
        throw this.#error(sign, "division by zero");
      }
      result = this.#finite(sign, cancelled(this.graph, this.graph.apply(op, result, operand)));
    }
    return result;
  }

  /** Every recursion passes through here, so this is where nesting is limited. */
  #signed(): Slot {
    checkLimit("levels of nesting", this.#depth++, { path: this.path ?? undefined });
    const sign = this.#take("+", "-");
    const result = sign ? this.#signed() : this.#power();
    this.#depth--;
    return sign?.text === "-" ? this.graph.apply(Op.negate, result) : result;
  }

  #power(): Slot {
    const base = this.#atom(), caret = this.#take("^");
    return caret ? this.#finite(caret, this.graph.apply(Op.power, base, this.#signed())) : base;
  }

  #atom(): Slot {
    const token = this.#next;
    if (this.#take("(")) return this.#closed(token, this.#sum());
    if (token.kind !== "number" && token.kind !== "name") {
      throw this.#unexpected('a number, a name or "("');
    }
    this.#at++;
    if (token.kind === "name") return this.#name(token);
    return this.#finite(token, this.graph.constant(Number(token.text)));
  }

  #name(token: Token): Slot {
    const { text } = token, { scope } = this;
    if (scope.has(text)) return scope.get(text)!;
    if (CONSTANTS.has(text)) return this.graph.constant(CONSTANTS.get(text)!);
    const callable = callableOf(text);
    if (callable) return this.#call(token, callable);
    const variables = [...scope.keys()];
    const names = [...variables, ...CONSTANTS.keys(), ...FUNCTION_NAMES];
    throw this.#error(token, `unknown name "${text}"`, hintForName(text, variables, names));
  }

  #call(name: Token, { arity: [least, most], record }: Callable): Slot {
    const bracket = this.#take("(");
    if (!bracket) throw this.#error(this.#next, `expected "(" after "${name.text}"`);
    const args = [this.#sum()];
    while (this.#take(",")) args.push(this.#sum());
    this.#closed(bracket, args);
    if (args.length < least || args.length > most) {
      const count = `${least}${most > least ? " or more" : ""} argument${least > 1 ? "s" : ""}`;
      throw this.#error(name, `"${name.text}" takes ${count} but has ${args.length}`);
    }
    return this.#finite(name, record(this.graph, args));
  }

  /** Consumes the partner of an opening bracket, and passes on what stood between them. */
  #closed<Content>(bracket: Token, content: Content): Content {
    if (this.#take(")")) return content;
    if (this.#next.kind === "end") throw this.#error(bracket, 'unclosed "("');
    throw this.#unexpected('an operator or ")"');
  }

  /** Refuses a constant part with no finite value, such as sqrt(-1). */
  #finite(token: Token, slot: Slot): Slot {
    if (this.path === null) return slot;
    if (!this.graph.isConstant(slot) || Number.isFinite(this.graph.steps[slot].value)) return slot;
    throw this.#error(token, `"${token.text}" has no finite value`);
  }

  #unexpected(expected: string): InputError {
    const token = this.#next;
    const found = token.kind === "end" ? "the end" : JSON.stringify(token.text);
    const startsOperand = token.kind === "number" || token.kind === "name" || token.text === "(";
    const hint = startsOperand ? "Write a product with *, as in 2*pi." : hintForSymbol(token.text);
    return this.#error(token, `expected ${expected} but found ${found}`, hint);
  }

  #error({ offset }: Token, cause: string, fix?: string): InputError {
    const hint = pointAt(this.text, offset) + (fix ? `\n  ${fix}` : "");
    const message = `${cause} at column ${offset + 1} of the formula`;
    return new InputError(message, { path: this.path ?? undefined, hint });
  }
}
