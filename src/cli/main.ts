#!/usr/bin/env node
import { toError } from '../wapi/gateway-error.js';
import { createProgram } from './program.js';

// Read as graphql loads. Otherwise each of its type checks also looks for a second copy of itself.
process.env.NODE_ENV ??= 'production';

// A closed pipe is no fault, as in `wapi-graphql schema | head`. A full disk stops no server.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  console.error(`Standard output cannot be written: ${error.message}.`);
  process.exitCode = 1;
});

try {
  await createProgram().parseAsync();
} catch (error) {
  console.error(toError(error).message);
  process.exitCode = 1;
}
