import {
  context,
  propagation,
  SpanKind,
  SpanStatusCode,
  trace,
  type Span,
  type TextMapGetter,
} from '@opentelemetry/api';
import type { CallReport } from '../../wapi/call-report.js';
import type { RequestHead, RequestState } from '../request-state.js';

const TRACER = 'wapi-graphql';

const headerGetter: TextMapGetter<RequestHead> = {
  keys: () => [],
  get: ({ headers }, name) => headers.get(name) ?? undefined,
};

/** Gives no span, and so costs next to nothing, until the process registers a provider. */
export function startRequestSpan(request: RequestHead): Span | undefined {
  const active = context.active();
  const hasParent = trace.getSpan(active) !== undefined;
  const span = trace
    .getTracer(TRACER)
    .startSpan(
      'request',
      { kind: hasParent ? SpanKind.INTERNAL : SpanKind.SERVER },
      hasParent ? active : propagation.extract(active, request, headerGetter),
    );
  return span.isRecording() ? span : undefined;
}

export function endRequestSpan(span: Span, state: RequestState, status: number): void {
  const { kind, operationName, admitted, errorCodes } = state;
  if (kind !== undefined) span.updateName(kind);
  span.setAttributes({
    'graphql.operation.type': kind === 'file' ? undefined : kind,
    'graphql.operation.name': operationName,
    'http.response.status_code': status,
    'enduser.id': admitted?.caller.name,
    'wapi_graphql.request_id': state.id,
  });
  endSpan(span, errorCodes[0]);
}

/** Names the object type alone: a call's arguments and body may hold secrets. */
export function addCallSpan(parent: Span, report: CallReport): void {
  const { call, startedAt, durationMs, members, outcome } = report;
  const [wapiType = ''] = call.path.split('/');
  const span = trace.getTracer(TRACER).startSpan(
    `WAPI ${call.method} ${wapiType}`.trim(),
    {
      kind: SpanKind.CLIENT,
      startTime: new Date(startedAt),
      attributes: {
        'http.request.method': call.method,
        'wapi.object': wapiType,
        'wapi.members': members,
      },
    },
    trace.setSpan(context.active(), parent),
  );
  endSpan(span, outcome === 'OK' ? undefined : outcome, new Date(startedAt + durationMs));
}

function endSpan(span: Span, errorCode: string | undefined, time?: Date): void {
  if (errorCode !== undefined) {
    span.setAttribute('error.type', errorCode).setStatus({ code: SpanStatusCode.ERROR });
  }
  span.end(time);
}
