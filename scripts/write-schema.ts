import { writeWhole } from '../src/base/files.js';
import { packageFile } from '../src/base/package-file.js';
import { jsonSchemaText } from './json-schema.js';

writeWhole(packageFile('schema.json'), jsonSchemaText());
