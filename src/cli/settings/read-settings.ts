import type { z } from 'zod';
import { faultsOf, OptionsError, type OptionFault } from '../../server/options/options-error.js';
import { toError } from '../../wapi/gateway-error.js';
import { readTextFile } from '../read-text-file.js';
import { readDotenv } from './read-dotenv.js';
import { namesOf, type Setting } from './settings-table.js';

export type Variables = Readonly<Record<string, string | undefined>>;

interface OptionTree {
  [key: string]: unknown;
}

/** A command's settings, from its flags, the environment and `.env`, in that order of rank. */
export class Settings {
  /** Shaped as the options are, and not yet checked. */
  readonly options: OptionTree = {};
  private readonly faults: OptionFault[];
  /** By option, the name under which each setting was given. */
  private readonly givenNames = new Map<string, string>();
  private readonly unreadable = new Set<string>();

  constructor(
    private readonly table: readonly Setting[],
    flags: Variables,
    environment: Variables = process.env,
  ) {
    if (flags.CONFIG !== undefined) this.options.configFile = flags.CONFIG;
    const dotenv = readDotenv(flags.DOTENV);
    this.faults = [...dotenv.faults];
    for (const setting of table) {
      try {
        this.read(setting, [flags, environment, dotenv.values]);
      } catch (error) {
        const option = this.givenNames.get(setting.option) ?? setting.name;
        this.faults.push({ option, problem: toError(error).message });
        this.unreadable.add(setting.option);
      }
    }
  }

  /** Whether the option was given, be it well or badly. */
  has(option: string): boolean {
    return this.givenNames.has(option);
  }

  /** Throws an OptionsError with every fault, each under the name of its setting. */
  check<Config>(schema: z.ZodType<Config>, moreFaults: readonly OptionFault[] = []): Config {
    const { data, error } = schema.safeParse(this.options);
    const found = [...faultsOf(error), ...moreFaults]
      .filter(({ option }) => !this.unreadable.has(option))
      .map((fault) => this.renamed(fault));
    const faults = [...this.faults, ...found];
    if (data === undefined || faults.length > 0) throw new OptionsError(faults);
    return data;
  }

  private read(setting: Setting, layers: readonly Variables[]): void {
    const [name, text] =
      [namesOf(setting), ...(setting.fallbacks ?? []).map((fallback) => [fallback])]
        .map((names) => findVariable(names, layers))
        .find(Boolean) ?? [];
    if (name === undefined || text === undefined) return;
    this.givenNames.set(setting.option, name);
    const isInFile = name === `${setting.name}_FILE`;
    const value = isInFile ? readTextFile(text.trim(), name).replace(/\n\s*$/, '') : text;
    setOption(this.options, setting.option.split('.'), setting.read(value, name));
  }

  private renamed({ option, problem }: OptionFault): OptionFault {
    const setting =
      this.table.find((row) => `${option}.`.startsWith(`${row.option}.`)) ??
      this.table.find((row) => row.option.startsWith(`${option}.`));
    if (!setting) return { option, problem };
    const name = this.givenNames.get(setting.option) ?? setting.name;
    const entry = /^(?:auth\.tokens|wapi\.accounts)\.(\d+)/.exec(option)?.[1];
    return { option: entry ? `${name}, entry ${Number(entry) + 1}` : name, problem };
  }
}

/** An empty value unsets what a lower layer has. */
function findVariable(
  names: readonly string[],
  layers: readonly Variables[],
): [name: string, text: string] | undefined {
  const layer = layers.find((variables) => names.some((name) => variables[name] !== undefined));
  const [name, rival] = names.filter((candidate) => layer?.[candidate]?.trim());
  if (name === undefined) return undefined;
  if (rival !== undefined) throw new Error(`${name} and ${rival} are both set: keep one.`);
  return [name, layer?.[name] ?? ''];
}

function setOption(tree: OptionTree, [key = '', member]: readonly string[], value: unknown): void {
  tree[key] = member === undefined ? value : Object.assign({}, tree[key], { [member]: value });
}
