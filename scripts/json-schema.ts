import { toJsonSchema } from '@valibot/to-json-schema';
import { documentSchema } from '../src/network/schema.js';

/** The text of schema.json. */
export function jsonSchemaText(): string {
  const { $schema, ...shape } = toJsonSchema(documentSchema, { target: 'draft-07', errorMode: 'throw' });
  const description =
    'Fiber, the IP links over it, and risk groups. Unknown keys are allowed, and null means missing. ' +
    'crosslayer also checks that ids are unique, that references resolve, and that routes are paths.';
  return `${JSON.stringify({ $schema, title: 'crosslayer document', description, ...shape }, undefined, 2)}\n`;
}
