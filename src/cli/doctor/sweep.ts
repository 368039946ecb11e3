import { SingleBar } from 'cli-progress';
import { buildModel } from '../../model/build-model.js';
import { introspect } from '../../model/introspect.js';
import type { FieldModel, Model, ObjectModel } from '../../model/model.js';
import { isRefusal, type Read, type Search } from '../../wapi/batching/read.js';
import { textOf, type JsonObject } from '../../wapi/json.js';
import type { SessionConnection } from '../../wapi/session-connection.js';
import { failure, REPORT_IT, type Finding } from './check.js';
import { readAlone } from './samples.js';
import { schemaNames, shapeOf, undecodedValues, type UndecodedValue } from './undecoded-values.js';

export interface SweepOptions {
  /** `WAPI_OBJECTS` and `WAPI_HIDDEN_FIELDS`. */
  readonly objects?: string | undefined;
  readonly hiddenFields?: string | undefined;
}

const ROWS = 5;
/** Keeps a URL well below the 8 kB that the grid's web server takes. */
const FIELDS_IN_ONE_READ = 120;
/** After so many types without an answer, the grid is taken to be away. */
const MOST_UNANSWERED = 3;
const SCHEMA_READS_AT_ONCE = 4;

/** Types that cannot be listed whole: the type to take a search from, and its field for each term. */
const SEARCH_SOURCES: ReadonlyMap<string, readonly [string, Record<string, string>]> = new Map([
  ['ipv4address', ['network', { network: 'network', network_view: 'network_view' }]],
  ['ipv6address', ['ipv6network', { network: 'network', network_view: 'network_view' }]],
  ['ipam:statistics', ['network', { network: 'network', network_view: 'network_view' }]],
  ['dhcp:statistics', ['network', { statistics_object: '_ref' }]],
  ['allrecords', ['zone_auth', { zone: 'display_domain', view: 'view' }]],
  ['allrpzrecords', ['zone_rp', { zone: 'fqdn', view: 'view' }]],
]);

async function searchFor(connection: SessionConnection, object: ObjectModel): Promise<Search> {
  if (object.wapiType === 'db_objects') return [['object_types', 'networkview']];
  const [wapiType, terms = {}] = SEARCH_SOURCES.get(object.wapiType) ?? [];
  if (wapiType === undefined) return [];
  const fields = Object.values(terms).filter((name) => name !== '_ref');
  const [row] = await readAlone(connection, { wapiType, fields, maxRows: 1 });
  return Object.entries(terms).flatMap(([term, field]) => {
    const value = textOf(row?.[field]);
    return value === undefined ? [] : [[term, value] as const];
  });
}

/** Gathers what is wrong with the rows of one type after another. */
class Sweep {
  /** By subject, so that a fault which several rows share is told once. */
  readonly faults = new Map<string, Finding>();
  /** The types that the grid would not list, each with its reason. */
  readonly unlisted = new Map<string, string>();
  typesWithRows = 0;
  private readonly names: ReadonlySet<string>;

  constructor(
    private readonly connection: SessionConnection,
    private readonly model: Model,
  ) {
    this.names = schemaNames(model);
  }

  async readType(object: ObjectModel): Promise<void> {
    const { wapiType } = object;
    let read: Read;
    try {
      const search = await searchFor(this.connection, object);
      read = { wapiType, search, fields: [], maxRows: ROWS };
      if ((await readAlone(this.connection, read)).length === 0) return;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.unlisted.set(wapiType, error.message);
      return;
    }
    this.typesWithRows++;
    const fields = object.fields.filter((it) => it.readable).map((it) => it.wapiName);
    for (let from = 0; from < fields.length; from += FIELDS_IN_ONE_READ) {
      await this.readFields(object, {
        ...read,
        fields: fields.slice(from, from + FIELDS_IN_ONE_READ),
      });
    }
  }

  /** Halves a read that is refused, down to the fields at fault. */
  private async readFields(object: ObjectModel, read: Read): Promise<void> {
    let rows: readonly JsonObject[];
    try {
      rows = await readAlone(this.connection, read);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const { fields } = read;
      if (fields.length === 1) {
        const subject = `${object.wapiType}.${fields.join()} cannot be read`;
        this.faults.set(subject, failure('warn', subject, error, 'A query that selects it fails.'));
        return;
      }
      const middle = Math.ceil(fields.length / 2);
      await this.readFields(object, { ...read, fields: fields.slice(0, middle) });
      await this.readFields(object, { ...read, fields: fields.slice(middle) });
      return;
    }
    for (const row of rows) {
      for (const value of undecodedValues(this.model, object, row, object.wapiType))
        this.add(value);
    }
  }

  private add({ path, field, value }: UndecodedValue): void {
    const facts = { field: path, expected: expectedOf(field), sent: shapeOf(value, this.names) };
    const subject = `${path} cannot be decoded: expected ${facts.expected}, got ${facts.sent}`;
    const shown = `The grid sent ${JSON.stringify(field.withoutHidden(value)).slice(0, 200)}.`;
    const earlier = this.faults.get(subject)?.details ?? [REPORT_IT];
    const details = [...new Set([...earlier.slice(0, -1), shown, REPORT_IT])];
    this.faults.set(subject, { verdict: 'fail', subject, facts, details });
  }
}

function expectedOf({ value, isList }: FieldModel): string {
  return isList ? `[${value.kind}]` : value.kind;
}

function progressBar(label: string): SingleBar {
  return new SingleBar({
    format: `${label} [{bar}] {value}/{total}`,
    linewrap: true,
    clearOnComplete: true,
  });
}

async function readModel(
  connection: SessionConnection,
  wapiVersion: string,
  options: SweepOptions,
  warnings: string[],
): Promise<Model> {
  const bar = progressBar('Reading _schema');
  const onWarning = (message: string): void => void warnings.push(message);
  try {
    const snapshot = await introspect(connection, {
      wapiVersion,
      objects: options.objects,
      concurrency: SCHEMA_READS_AT_ONCE,
      onWarning,
      onProgress(done, total) {
        if (done === 1) bar.start(total, done);
        bar.setTotal(total);
        bar.update(done);
      },
    });
    return buildModel(snapshot, { ...options, onWarning });
  } finally {
    bar.stop();
  }
}

/** Reads a few rows of every exposed type with every field, and finds what cannot be decoded. */
export async function sweep(
  connection: SessionConnection,
  wapiVersion: string,
  options: SweepOptions,
  signal?: AbortSignal,
): Promise<Finding[]> {
  const warnings: string[] = [];
  let model: Model;
  try {
    model = await readModel(connection, wapiVersion, options, warnings);
  } catch (error) {
    return [failure('fail', "Reading the grid's schema", error)];
  }
  const findings: Finding[] = [];
  if (warnings.length > 0) {
    findings.push({ verdict: 'warn', subject: 'Every type can be described', details: warnings });
  }

  const objects = [...model.objects.values()].filter(({ readable }) => readable);
  const result = new Sweep(connection, model);
  const bar = progressBar('Reading rows');
  bar.start(objects.length, 0);
  const unanswered: Finding[] = [];
  const isStopped = (): boolean => signal?.aborted === true || unanswered.length >= MOST_UNANSWERED;
  for (const object of objects) {
    if (isStopped()) break;
    await result.readType(object).catch((error: unknown) => {
      unanswered.push(failure('fail', `${object.wapiType} gave no answer`, error));
    });
    bar.increment();
  }
  bar.stop();

  findings.push(...result.faults.values(), ...unanswered);
  if (result.unlisted.size > 0) {
    findings.push({
      verdict: 'skip',
      subject: `The grid would not list ${[...result.unlisted.keys()].join(', ')}`,
      headline: 'Types that the grid would not list',
      details: [...result.unlisted].map(([type, reason]) => `${type}: ${reason}`),
    });
  }
  if (isStopped()) return [...findings, { verdict: 'note', subject: 'Not every type was read' }];
  const isSound = findings.every(({ verdict }) => verdict !== 'fail');
  const swept = `${result.typesWithRows} of ${objects.length} types had rows to read`;
  findings.push(
    isSound
      ? { verdict: 'ok', subject: `Every value was decoded: ${swept}` }
      : { verdict: 'note', subject: swept },
  );
  return findings;
}
