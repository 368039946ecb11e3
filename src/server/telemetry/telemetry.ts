import type { WriteRecord } from '../../planning/operation.js';
import { traceOf, type CallReport } from '../../wapi/call-report.js';
import type { RequestState } from '../request-state.js';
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

  started(state: RequestState): void {
    state.span = startRequestSpan(state.request);
  }

  called(state: RequestState, report: CallReport): void {
    state.callCount += 1;
    state.mayHaveWritten ||=
      report.call.effect === 'write' && UNDENIABLE_OUTCOMES.has(report.outcome);
    state.calls?.push(traceOf(report));
    this.metrics.countCall(report);
    if (state.span) addCallSpan(state.span, report);
  }

  wrote(state: RequestState, write: WriteRecord): void {
    state.mayHaveWritten ||= !write.dryRun && UNDENIABLE_OUTCOMES.has(write.outcome);
    const { id: requestId, admitted, address } = state;
    const { name, account } = admitted?.caller ?? {};
    this.loggers.audit.info(
      { audit: true, requestId, caller: name, account, address, ...write },
      'write',
    );
  }

  /** Neither the query nor its variables are logged: both may hold secrets. */
  finished(state: RequestState, status: number): void {
    const durationMs = performance.now() - state.startedAt;
    const { errorCodes, span } = state;
    this.metrics.countRequest(state, status, durationMs);
    if (span) endRequestSpan(span, state, status);
    this.loggers.requests.info(
      {
        requestId: state.id,
        traceId: span?.spanContext().traceId,
        caller: state.admitted?.caller.name,
        account: state.admitted?.caller.account,
        address: state.address,
        kind: state.kind,
        operationName: state.operationName?.slice(0, LONGEST_NAME),
        status,
        errors: errorCodes.length > 0 ? [...new Set(errorCodes)] : undefined,
        wapiCalls: state.callCount,
        durationMs: Math.round(durationMs),
      },
      'request',
    );
  }
}
