import type { Span } from '@opentelemetry/api';
import type { CallTrace } from '../../wapi/call-report.js';
import type { ErrorCode } from '../../wapi/gateway-error.js';

/** What the log, the metrics and the trace read and note of one request. */
export interface RequestRecord {
  readonly id: string;
  /** From `performance.now()`. */
  readonly startedAt: number;
  readonly request: { readonly headers: { get(name: string): string | null } };
  readonly address: string | undefined;
  readonly admitted:
    | { readonly caller: { readonly name: string; readonly account?: string | undefined } }
    | undefined;
  readonly kind: string | undefined;
  readonly operationName: string | undefined;
  readonly errorCodes: readonly ErrorCode[];
  /** Kept only when the caller asks for them. */
  readonly calls: CallTrace[] | undefined;
  span: Span | undefined;
  callCount: number;
  /** A write has taken effect or may have, so the request must not be invited again. */
  mayHaveWritten: boolean;
}
