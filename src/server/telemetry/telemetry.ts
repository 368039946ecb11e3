import type { WriteRecord } from '../../planning/operation.js';
import { traceOf, type CallReport } from '../../wapi/call-report.js';
import type { Exchange } from '../exchange.js';
import type { Loggers } from './logger.js';
import type { Metrics } from './metrics.js';
import { addCallSpan, endRequestSpan, startRequestSpan } from './spans.js';

const UNDENIABLE_OUTCOMES = new Set(['OK', 'DONE', 'QUEUED', 'OUTCOME_UNKNOWN']);
const LONGEST_NAME = 100;

/** Reports what happens in an exchange to the log, the metrics and the trace. */
export class Telemetry {
  constructor(
    private readonly loggers: Loggers,
    private readonly metrics: Metrics,
  ) {}

  started(exchange: Exchange): void {
    exchange.span = startRequestSpan(exchange.request);
  }

  called(exchange: Exchange, report: CallReport): void {
    exchange.callCount += 1;
    exchange.mayHaveWritten ||=
      report.call.effect === 'write' && UNDENIABLE_OUTCOMES.has(report.outcome);
    exchange.calls?.push(traceOf(report));
    this.metrics.countCall(report);
    if (exchange.span) addCallSpan(exchange.span, report);
  }

  wrote(exchange: Exchange, record: WriteRecord): void {
    exchange.mayHaveWritten ||= UNDENIABLE_OUTCOMES.has(record.outcome);
    const { id: requestId, admitted, address } = exchange;
    this.loggers.audit.info(
      { audit: true, requestId, caller: admitted?.caller.name, address, ...record },
      'write',
    );
  }

  /** Neither the query nor its variables are logged: both may hold secrets. */
  finished(exchange: Exchange, status: number): void {
    const durationMs = performance.now() - exchange.startedAt;
    const { errorCodes, span } = exchange;
    this.metrics.countExchange(exchange, status, durationMs);
    if (span) endRequestSpan(span, exchange, status);
    this.loggers.requests.info(
      {
        requestId: exchange.id,
        traceId: span?.spanContext().traceId,
        caller: exchange.admitted?.caller.name,
        address: exchange.address,
        kind: exchange.kind,
        operationName: exchange.operationName?.slice(0, LONGEST_NAME),
        status,
        errors: errorCodes.length > 0 ? [...new Set(errorCodes)] : undefined,
        wapiCalls: exchange.callCount,
        durationMs: Math.round(durationMs),
      },
      'request',
    );
  }
}
