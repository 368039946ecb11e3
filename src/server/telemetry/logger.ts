import { pino } from 'pino';

export const LOG_LEVELS = ['info', 'warn', 'error', 'silent'] as const;

type LogMethod = (fields: Record<string, unknown>, message: string) => void;

export interface Logger {
  readonly info: LogMethod;
  readonly warn: LogMethod;
  readonly error: LogMethod;
}

export interface Loggers {
  readonly logger: Logger;
  readonly audit: Pick<Logger, 'info'>;
}

/** A quieter level drops request lines and keeps the audit trail; only `silent` drops that. */
export function createLoggers(level: (typeof LOG_LEVELS)[number]): Loggers {
  const logger = pino({
    level,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label) => ({ level: label }) },
  });
  return { logger, audit: logger.child({}, { level: level === 'silent' ? level : 'info' }) };
}
