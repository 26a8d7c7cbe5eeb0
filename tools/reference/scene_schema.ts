/** A JSON Schema for manifests. It is for editors, so a type that it does not know passes. */
import { toJsonSchema } from "npm:@valibot/to-json-schema@1.8.1";
import { type Kind, type Plugin, type Schema, schema } from "../../core/mod.ts";
import { IMAGE, LAYOUT } from "../../host/manifest/layout.ts";
import { STEP } from "../../host/manifest/transform.ts";
import { COLOR_NAMES, entriesOf } from "../../host/manifest/validate.ts";
import { pluralOf } from "../../host/registry/built_in.ts";
import { describeParameter, describePlugin } from "../../host/registry/describe.ts";

type Json = Record<string, unknown>;

const ref = (name: string): Json => ({ $ref: `#/definitions/${name}` });
const listOf = (items: Json): Json => ({ type: "array", items });
const mapOf = (values: Json): Json => ({ type: "object", additionalProperties: values });

/** What stands for each of the core's schemas that has a title. */
const TITLED: Readonly<Record<string, Json>> = {
  color: ref("color"),
  file: { type: "string" },
  object: ref("shape"),
  definition: { type: ["string", "number"] },
  material: ref("material"),
  transform: ref("transform"),
  texture: { if: { type: "object" }, then: ref("texture"), else: ref("color") },
};

function convert(type: Schema<unknown>): Json {
  const { $schema: _, ...json } = toJsonSchema(type, { errorMode: "ignore" });
  return JSON.parse(JSON.stringify(json), (_key, value) => TITLED[value?.title] ?? value);
}

/** A map with these keys and no others. `refined` replaces what a key's own schema leaves open. */
function closedMap(entries: Record<string, Schema<unknown>>, refined: Record<string, Json>): Json {
  const parameters = Object.entries(entries).map((entry) => describeParameter(...entry));
  const properties = parameters.map(({ name, description, default: fallback }) => {
    const type = refined[name] ?? convert(entries[name]);
    // Draft 7 ignores whatever stands beside a $ref.
    return [name, { ...type.$ref ? { allOf: [type] } : type, description, default: fallback }];
  });
  return {
    type: "object",
    properties: { ...refined, ...Object.fromEntries(properties) },
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
    additionalProperties: false,
  };
}

/** A name, or a map whose `type` decides its other keys. */
function choiceOf(plugins: readonly Plugin[], common: Record<string, Json> = {}): Json {
  const known = plugins.map(describePlugin)
    .map(({ name, description }) => ({ const: name, description }));
  const name = { anyOf: [...known, { type: ["string", "number"] }] };
  const cases = plugins.map(({ name, parameters }) => ({
    if: { properties: { type: { const: name } }, required: ["type"] },
    then: closedMap(parameters, { type: {}, ...common }),
  }));
  return { if: { type: "object" }, then: { properties: { type: name }, allOf: cases }, else: name };
}

export function sceneSchema(plugins: readonly Plugin[]): Json {
  const of = (kind: Kind): Plugin[] => plugins.filter((plugin) => plugin.kind === kind);
  const roles = ["accelerator", "integrator", "camera", "denoiser"] as const;
  const writers = of("writer").map(({ name, parameters }) => [name, closedMap(parameters, {})]);
  const specifiers = { enum: plugins.map(({ kind, name }) => `${pluralOf(kind)}/${name}`) };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Raydock scene",
    ...closedMap(entriesOf(LAYOUT), {
      ...Object.fromEntries(roles.map((role) => [role, ref(role)])),
      $schema: { type: "string" },
      plugins: listOf({ anyOf: [specifiers, { type: "string" }] }),
      image: closedMap(entriesOf(IMAGE), {}),
      medium: ref("medium"),
      materials: mapOf(ref("material")),
      lights: listOf(ref("light")),
      definitions: mapOf(ref("shape")),
      objects: listOf(ref("shape")),
      writers: { type: "object", properties: Object.fromEntries(writers) },
    }),
    required: [],
    anyOf: [{ required: ["objects"] }, { required: ["include"] }],
    patternProperties: { "^x-": {} },
    definitions: {
      color: {
        anyOf: [
          convert(schema.triple(schema.nonNegative)),
          convert(schema.nonNegative),
          { type: "string", pattern: "^#([0-9a-fA-F]{3}){1,2}$" },
          { enum: COLOR_NAMES },
        ],
      },
      step: closedMap(entriesOf(STEP), {}),
      transform: { if: { type: "array" }, then: listOf(ref("step")), else: ref("step") },
      shape: choiceOf(of("shape"), {
        name: { type: ["string", "number"] },
        material: ref("material"),
        medium: ref("medium"),
        transform: ref("transform"),
      }),
      ...Object.fromEntries(
        (["material", "texture", "medium", "light", ...roles] as const).map((
          kind,
        ) => [kind, choiceOf(of(kind))]),
      ),
    },
  };
}
