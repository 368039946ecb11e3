import { expect, it } from 'vitest';
import { gridForDoctor } from './examine.js';

it.each([
  [true, 'Change tracking is on'],
  [false, 'Change tracking is off'],
])('tells whether change tracking is on: %s', async (changeTracking, note) => {
  const { passed, marked } = await (await gridForDoctor({ changeTracking })).examine();
  expect([passed, marked('note')]).toEqual([true, expect.arrayContaining([note])]);
});

it('shows what a call and a member cost', async () => {
  const { examine } = await gridForDoctor({ latencyMs: 5, memberLatencyMs: 0.5 });
  const { findings, text } = await examine();
  const { facts } = findings.find(({ subject }) => subject === 'What calls cost');
  expect(facts).toMatchObject({ callMs: expect.any(Number), memberMs: expect.any(Number) });
  expect(text).toContain(`A call takes ${facts.callMs} ms`);
});

it('passes a grid whose costs it cannot measure', async () => {
  const { examine } = await gridForDoctor({ behaviour: { request: 'forbidden' } });
  const { passed, marked } = await examine();
  expect([passed, marked('note')]).toEqual([
    true,
    expect.arrayContaining(['What calls cost could not be measured']),
  ]);
});
