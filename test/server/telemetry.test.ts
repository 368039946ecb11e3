import { context, propagation, trace } from '@opentelemetry/api';
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node';
import { expect, onTestFinished, test } from 'vitest';
import { basic, CREATE_VIEW, metric, send, serve, VIEWS } from './serve.js';

const TWO_READS = 'query Both { views { nodes { name } } networkViews { nodes { name } } }';

test('a request is logged once, under the id that its answer carries', async () => {
  const { post, logs } = await serve();
  const { headers } = await post(TWO_READS);
  expect(logs).toMatchObject([
    {
      msg: 'request',
      requestId: headers['x-request-id'],
      kind: 'query',
      operationName: 'Both',
      status: 200,
      wapiCalls: 1,
    },
  ]);
});

test.each([
  ['edge-42', /^edge-42$/],
  ['two words', /^[\da-f-]{36}$/],
])('the offered request id "%s" gives %s', async (id, expected) => {
  const { post } = await serve();
  const { headers } = await post(VIEWS, { headers: { 'x-request-id': id } });
  expect(headers['x-request-id']).toMatch(expected);
});

test('each write has an audit line with its caller and outcome, and no secret', async () => {
  const { post, logs } = await serve({ auth: { mode: 'grid' } });
  const headers = basic('admin', 'infoblox');
  const { data } = await post(CREATE_VIEW, { headers });
  await post(CREATE_VIEW, { headers });
  const write = { caller: 'admin', mutation: 'createView', wapiType: 'view' };
  expect(logs.filter(({ audit }) => audit)).toMatchObject([
    { ...write, outcome: 'DONE', ref: expect.stringContaining(data.createView.id) },
    { ...write, outcome: 'CONFLICT' },
  ]);
  expect(JSON.stringify(logs)).not.toMatch(/infoblox|ibapauth|Basic/);
});

test('metrics count operations, calls, batches and errors', async () => {
  const { post, origin } = await serve();
  await post(TWO_READS);
  await post('{ nope }');
  const expected = {
    'operation_duration_seconds_count{kind="query",status="200"}': 1,
    'wapi_call_duration_seconds_count{effect="read",outcome="OK"}': 1,
    batch_members_sum: 2,
    'errors_total{code="BAD_USER_INPUT"}': 1,
    wapi_calls_queued: 0,
    grid_sessions: 1,
  };
  for (const [name, value] of Object.entries(expected)) {
    expect(await metric(origin, name), name).toBe(value);
  }
});

test('nothing that a caller chooses becomes a label', async () => {
  const { post, origin } = await serve();
  await post(`query Chosen ${VIEWS}`);
  await send(`${origin}/files/Chosen`, { method: 'POST' });
  await send(`${origin}/Chosen`);
  expect((await send(`${origin}/metrics`)).text).not.toContain('Chosen');
});

test("spans join the caller's trace, with one for each WAPI call", async () => {
  const exporter = new InMemorySpanExporter();
  new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
  onTestFinished(() => [trace, context, propagation].forEach((api) => api.disable()));
  const { post, logs } = await serve();
  const traceId = 'ab'.repeat(16);
  await post(TWO_READS, { headers: { traceparent: `00-${traceId}-${'cd'.repeat(8)}-01` } });
  const [call, operation] = exporter.getFinishedSpans();
  expect([operation.name, operation.spanContext().traceId]).toEqual(['query', traceId]);
  expect(operation.attributes['graphql.operation.name']).toBe('Both');
  expect([call.name, call.attributes['wapi.members']]).toEqual(['WAPI POST request', 2]);
  expect(call.parentSpanContext.spanId).toBe(operation.spanContext().spanId);
  expect(logs.at(-1).traceId).toBe(traceId);
});

test('an answer lists its WAPI calls only on request', async () => {
  const { post } = await serve();
  expect((await post(VIEWS)).extensions).toBeUndefined();
  const { extensions } = await post(VIEWS, { headers: { 'x-wapi-trace': 'true' } });
  expect(extensions.wapiCalls).toMatchObject([{ method: 'GET', path: 'view', outcome: 'OK' }]);
});

test('the listed calls hold no login and no written value', async () => {
  const { post } = await serve({ auth: { mode: 'grid' } });
  const { extensions } = await post(
    'mutation { createView(input: { name: "lab", comment: "private" }) { id } }',
    { headers: { ...basic('admin', 'infoblox'), 'x-wapi-trace': 'true' } },
  );
  expect(extensions.wapiCalls.at(-1)).toMatchObject({ method: 'POST', path: 'view' });
  expect(JSON.stringify(extensions)).not.toMatch(/private|infoblox|ibapauth/);
});
