import type { WriteRecord } from '../../planning/operation.js';
import { traceOf, type CallReport } from '../../wapi/call-report.js';
import type { RequestRecord } from './request-record.js';
import type { Loggers } from './logger.js';
import type { Metrics } from './metrics.js';
import { addCallSpan, endRequestSpan, startRequestSpan } from './spans.js';

const UNDENIABLE_OUTCOMES = new Set(['OK', 'DONE', 'QUEUED', 'OUTCOME_UNKNOWN']);
const LONGEST_NAME = 100;

/** Reports what happens in a request to the log, the metrics and the trace. */
export class Telemetry {
  constructor(
    private readonly loggers: Loggers,
    private readonly metrics: Metrics,
  ) {}

  started(record: RequestRecord): void {
    record.span = startRequestSpan(record.request);
  }

  called(record: RequestRecord, report: CallReport): void {
    record.callCount += 1;
    record.mayHaveWritten ||=
      report.call.effect === 'write' && UNDENIABLE_OUTCOMES.has(report.outcome);
    record.calls?.push(traceOf(report));
    this.metrics.countCall(report);
    if (record.span) addCallSpan(record.span, report);
  }

  wrote(record: RequestRecord, write: WriteRecord): void {
    record.mayHaveWritten ||= !write.dryRun && UNDENIABLE_OUTCOMES.has(write.outcome);
    const { id: requestId, admitted, address } = record;
    const { name, account } = admitted?.caller ?? {};
    this.loggers.audit.info(
      { audit: true, requestId, caller: name, account, address, ...write },
      'write',
    );
  }

  /** Neither the query nor its variables are logged: both may hold secrets. */
  finished(record: RequestRecord, status: number): void {
    const durationMs = performance.now() - record.startedAt;
    const { errorCodes, span } = record;
    this.metrics.countRequest(record, status, durationMs);
    if (span) endRequestSpan(span, record, status);
    this.loggers.requests.info(
      {
        requestId: record.id,
        traceId: span?.spanContext().traceId,
        caller: record.admitted?.caller.name,
        account: record.admitted?.caller.account,
        address: record.address,
        kind: record.kind,
        operationName: record.operationName?.slice(0, LONGEST_NAME),
        status,
        errors: errorCodes.length > 0 ? [...new Set(errorCodes)] : undefined,
        wapiCalls: record.callCount,
        durationMs: Math.round(durationMs),
      },
      'request',
    );
  }
}
