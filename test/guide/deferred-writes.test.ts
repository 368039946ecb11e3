import { expect, it } from 'vitest';
import { idOf } from '../support/seeds.js';
import { onEachGrid } from './each-grid.js';

const LATER = '2099-03-01T02:00:00Z';
const TRAINEE = { name: 'trainee', password: 'first week', needsApproval: true };
const login = (name: string, password: string) => ({
  authorization: `Basic ${btoa(`${name}:${password}`)}`,
});
const APPROVAL = 'approval: { ticket: "CHG-7", comment: "For the fair & the café" }';

onEachGrid(
  ({ data, read, seed }) => {
    const writeAs = (headers: object) => async (field: string) =>
      (await data(`mutation { payload: ${field} }`, {}, headers)).payload;
    const asAdmin = writeAs(login('admin', 'infoblox'));
    const asTrainee = writeAs(login(TRAINEE.name, TRAINEE.password));

    const addressesOf = async (name: string) =>
      (await read(`record:a?name=${name}`)).map(({ ipv4addr }) => ipv4addr);

    /** For each kind of write: its field, and the name's addresses before and after it. */
    const WRITES = {
      create: (name) => [
        `createARecord(input: { name: "${name}", ipv4addr: "10.56.0.2" }`,
        [],
        ['10.56.0.2'],
      ],
      upsert: (name) => [
        `upsertARecord(where: { name: { eq: "${name}" } }, input: { ipv4addr: "10.56.0.2" }`,
        [],
        ['10.56.0.2'],
      ],
      update: (name) => [
        `updateARecord(id: "${addRecord(name)}", input: { ipv4addr: "10.56.0.2" }`,
        ['10.56.0.1'],
        ['10.56.0.2'],
      ],
      delete: (name) => [`deleteARecord(id: "${addRecord(name)}"`, ['10.56.0.1'], []],
    };
    const addRecord = (name: string) => seed('record:a', { name, ipv4addr: '10.56.0.1' });

    it.each(Object.keys(WRITES))('holds a scheduled %s until its task runs', async (verb) => {
      const name = `${verb}-later.example.org`;
      const [field, before, after] = WRITES[verb](name);
      const { task } = await asAdmin(
        `${field}, scheduledAt: "${LATER}") { task { id scheduledTime executionStatus } }`,
      );
      expect(task.executionStatus).toBe('WAITING_EXECUTION');
      expect(Date.parse(task.scheduledTime)).toBe(Date.parse(LATER));
      expect(await read(task.id)).toMatchObject({ execution_status: 'WAITING_EXECUTION' });
      expect(await addressesOf(name)).toEqual(before);

      await asAdmin(`updateScheduledTask(id: "${task.id}", input: { executeNow: true }) { id }`);
      expect(await addressesOf(name)).toEqual(after);
    });

    it.each(Object.keys(WRITES))("holds a trainee's %s until it is approved", async (verb) => {
      const name = `${verb}-approved.example.org`;
      const [field, before, after] = WRITES[verb](name);
      const { task } = await asTrainee(`${field}, ${APPROVAL}) {
        ${verb === 'delete' ? '' : 'aRecord { name }'} task { id approvalStatus }
      }`);
      expect(task.approvalStatus).toBe('PENDING');
      expect(await read(task.id, 'submitter,ticket_number,submitter_comment')).toMatchObject({
        submitter: TRAINEE.name,
        ticket_number: 'CHG-7',
        submitter_comment: 'For the fair & the café',
      });
      expect(await addressesOf(name)).toEqual(before);

      await asAdmin(
        `updateScheduledTask(id: "${task.id}", input: { approvalStatus: APPROVED }) { id }`,
      );
      expect(await addressesOf(name)).toEqual(after);
    });

    it('gives a task and no object for a create that waits unexpectedly', async () => {
      expect(
        await asTrainee(`createARecord(input: { name: "wait.example.org", ipv4addr: "10.56.0.3" }) {
          id aRecord { name } task { submitter }
        }`),
      ).toEqual({ id: null, aRecord: null, task: { submitter: TRAINEE.name } });
    });

    it('gives no task for a write that needs no approval', async () => {
      const ref = addRecord('direct.example.org');
      expect(
        await asAdmin(
          `updateARecord(id: "${ref}", input: { comment: "Done" }, ${APPROVAL}) { id task { id } }`,
        ),
      ).toEqual({ id: idOf(ref), task: null });
      expect(await read(ref, 'comment')).toMatchObject({ comment: 'Done' });
    });

    it('cancels a scheduled write', async () => {
      const name = 'kept.example.org';
      const { task } = await asAdmin(
        `deleteARecord(id: "${addRecord(name)}", scheduledAt: "${LATER}") { task { id } }`,
      );
      await asAdmin(`deleteScheduledTask(id: "${task.id}") { id }`);
      await expect(read(task.id)).rejects.toThrow('Client.Ibap.Data.NotFound');
      expect(await addressesOf(name)).toEqual(['10.56.0.1']);
    });
  },
  { simulator: { users: [TRAINEE] }, gateway: { auth: { mode: 'grid' } } },
);
