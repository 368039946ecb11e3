import { destination, pino } from 'pino';
import type { GatewayConfig, Logger } from '../options/gateway-options.js';

export type { Logger };

export interface Loggers {
  readonly logger: Logger;
  readonly requests: Pick<Logger, 'info'>;
  readonly audit: Pick<Logger, 'info'>;
}

const FLUSH_MS = 100;

/** Unlike `process.stdout`, it has written when it returns, so an exit loses no line. */
const stdout = destination({ dest: 1, sync: true });

let waiting = '';
let flushesAtExit = false;

function flush(): void {
  if (waiting !== '') stdout.write(waiting);
  waiting = '';
}

/** A write for each request line would be a tenth of a small query's cost, so they wait a moment. */
function writeSoon(line: string): void {
  if (!flushesAtExit) process.once('exit', flush);
  flushesAtExit = true;
  if (waiting === '') setTimeout(flush, FLUSH_MS).unref();
  waiting += line;
}

function writeNow(line: string): void {
  waiting += line;
  flush();
}

/** The lines of one transaction share a write, which still comes before the caller's answer. */
function writeNext(line: string): void {
  waiting += line;
  queueMicrotask(flush);
}

/** A quieter level drops request lines and keeps the audit trail; only `silent` drops that. */
export function createLoggers(level: GatewayConfig['logLevel']): Loggers {
  const format = {
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  return {
    logger: pino({ ...format, level }, { write: writeNow }),
    requests: pino({ ...format, level }, { write: writeSoon }),
    audit: pino({ ...format, level: level === 'silent' ? level : 'info' }, { write: writeNext }),
  };
}
