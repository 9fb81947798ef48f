import { toJsonSchema, type JsonSchema } from '@valibot/to-json-schema';
import { documentSchema, KNOWN_KEYS, laterSchemas } from '../src/network/schema.js';

const OPTIONS = { target: 'draft-07', errorMode: 'throw' } as const;

/** The properties that lead to each kind of object. */
const PLACES: Partial<Record<keyof typeof KNOWN_KEYS, string[]>> = {
  document: [],
  site: ['physical', 'nodes'],
  fiber: ['physical', 'links'],
  link: ['logical', 'links'],
  group: ['riskGroups'],
};

/** The properties of the object that a schema describes, alone, in a list or as the alternative to null. */
function propertiesOf(schema: JsonSchema): Record<string, JsonSchema> {
  const inner = (schema.anyOf?.[0] ?? schema.items) as JsonSchema | undefined;
  return inner ? propertiesOf(inner) : (schema.properties as Record<string, JsonSchema>);
}

/** Editors offer our shape, and any other passes. */
function addLaterKeys(document: JsonSchema): void {
  for (const [part, path] of Object.entries(PLACES)) {
    const properties = propertiesOf(path.reduce((schema, key) => propertiesOf(schema)[key], document));
    for (const [key, schema] of Object.entries(laterSchemas(part as keyof typeof PLACES))) {
      const ours = { ...toJsonSchema(schema, OPTIONS), $schema: undefined };
      properties[key] = { anyOf: [ours, { description: 'A value of another shape is your own, and is not read.' }] };
    }
  }
}

/** The text of schema.json. */
export function jsonSchemaText(): string {
  const { $schema, ...shape } = toJsonSchema(documentSchema, OPTIONS);
  addLaterKeys(shape);
  const description =
    'Fiber, the IP links over it, and risk groups. Unknown keys are allowed, and null means missing. ' +
    'crosslayer also checks that ids are unique, that references resolve, and that routes are paths.';
  return `${JSON.stringify({ $schema, title: 'crosslayer document', description, ...shape }, undefined, 2)}\n`;
}
