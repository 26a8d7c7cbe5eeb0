/** The means to plant a fault in a sound plugin, and to see that the suite finds it. */
import { assert } from "@std/assert";
import { it } from "@std/testing/bdd";
import { checkPlugin } from "../../../testing.ts";

export function plugin(kind, create, more = {}) {
  return { api: 1, kind, name: "trial", description: "A trial.", parameters: {}, create, ...more };
}

/** A plugin with a change to what it makes. It is tried with its first example alone. */
export function spoilt(sound, change, example = sound.examples?.[0] ?? {}) {
  const create = (...args) => change(sound.create(...args));
  return { ...sound, create, examples: [example], trialParameters: [example] };
}

/** A stand-in for an object, in which some members are replaced. */
export function patched(object, members) {
  return new Proxy({}, {
    get(_, key) {
      const member = key in members ? members[key] : object[key];
      return typeof member === "function" ? member.bind(object) : member;
    },
  });
}

/** Makes a method do something more to its arguments afterward. */
export function after(object, method, more) {
  return patched(object, { [method]: (...args) => [object[method](...args), more(...args)][0] });
}

/** For each fault, a test that its plugin breaks the rule with some words in it. */
export function catchesEach(faults) {
  for (const [fault, [broken, words]] of Object.entries(faults)) {
    it(fault, async () => {
      const findings = await checkPlugin(broken, broken.trialParameters);
      const found = findings.some(({ rule }) => new RegExp(words).test(rule));
      assert(found, `Expected a rule with "${words}" among ${JSON.stringify(findings, null, 1)}`);
    });
  }
}
