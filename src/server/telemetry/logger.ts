import { pino } from 'pino';
import type { GatewayConfig, Logger } from '../options/gateway-options.js';
import { LogOutput, writeToStdout } from './log-output.js';

export interface Loggers {
  readonly logger: Logger;
  readonly requests: Pick<Logger, 'info'>;
  readonly audit: Pick<Logger, 'info'>;
}

/** While the log is not read, request lines give up early, to leave room for the audit trail. */
const REQUEST_ROOM_BYTES = 1024 * 1024;
const AUDIT_ROOM_BYTES = 16 * 1024 * 1024;

/** Standard output belongs to the process, so all its gateways share this. */
const output = new LogOutput(writeToStdout, (lostLines) =>
  createLoggers('warn').logger.warn({ lostLines }, 'log lines were lost'),
);
let flushesAtExit = false;
let failedCalls = 0;

/** The lines that standard output did not take, or for which a user's logger threw. */
export function lostLogLines(): number {
  return output.lostLines + failedCalls;
}

export function loggersFor(config: Pick<GatewayConfig, 'logger' | 'logLevel'>): Loggers {
  if (!config.logger) return createLoggers(config.logLevel);
  const logger = neverThrowing(config.logger);
  return { logger, requests: logger, audit: logger };
}

/** A quieter level drops request lines and keeps the audit trail; only `silent` drops that. */
export function createLoggers(level: GatewayConfig['logLevel']): Loggers {
  if (!flushesAtExit) process.once('exit', () => output.flushAndWait());
  flushesAtExit = true;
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

function writeNow(line: string): void {
  output.add(line, REQUEST_ROOM_BYTES * 2);
  output.flush();
}

/** A write for each request line would be a tenth of a small query's cost, so they wait a moment. */
function writeSoon(line: string): void {
  output.add(line, REQUEST_ROOM_BYTES);
}

/** The lines of one transaction share a write, which still comes before the caller's answer. */
function writeNext(line: string): void {
  output.add(line, AUDIT_ROOM_BYTES);
  queueMicrotask(() => output.flush());
}

/** A write that the grid has made must not turn into an error because its line found no room. */
function neverThrowing(logger: Logger): Logger {
  const method =
    (level: keyof Logger): Logger['info'] =>
    (fields, message) => {
      try {
        logger[level](fields, message);
      } catch {
        failedCalls += 1;
      }
    };
  return { info: method('info'), warn: method('warn'), error: method('error') };
}
