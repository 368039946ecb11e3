import { randomUUID } from 'node:crypto';
import type { Span } from '@opentelemetry/api';
import type { CallTrace } from '../wapi/call-report.js';
import type { ErrorCode } from '../wapi/gateway-error.js';
import type { Admitted } from './callers/admission.js';
import type { OperationParams } from './operations/params-resolver.js';
import type { Logger } from './telemetry/logger.js';

/** What the gateway reads of a request, apart from its body. A Fetch `Request` fits. */
export interface RequestHead {
  readonly method: string;
  readonly headers: { get(name: string): string | null };
  readonly signal: AbortSignal;
}

/** All that is learnt about one HTTP request on its way through the gateway. */
export class Exchange {
  readonly id: string;
  readonly startedAt = performance.now();
  span: Span | undefined;
  admitted: Admitted | undefined;
  params: OperationParams | undefined;
  /** `query` or `mutation` once the document is known to be valid, or `file`. */
  kind: string | undefined;
  operationName: string | undefined;
  callCount = 0;
  /** Kept only when the caller asks for them. */
  readonly calls: CallTrace[] | undefined;
  /** A write has taken effect or may have, so the request must not be invited again. */
  mayHaveWritten = false;
  errorCodes: readonly ErrorCode[] = [];

  constructor(
    readonly request: RequestHead,
    /** The peer's IP address; unknown for a call of `fetch` or on a Unix socket. */
    readonly address: string | undefined,
    readonly logger: Logger,
  ) {
    const offeredId = request.headers.get('x-request-id') ?? '';
    this.id = /^[\w.:=-]{1,128}$/.test(offeredId) ? offeredId : randomUUID();
    const wantsCalls = /^(?:true|1)$/i.test(request.headers.get('x-wapi-trace') ?? '');
    this.calls = wantsCalls ? [] : undefined;
  }

  /** For the steps after admission. Were one ever reached without it, this fails shut. */
  get entry(): Admitted {
    if (!this.admitted) throw new Error('The request has not been admitted.');
    return this.admitted;
  }
}
