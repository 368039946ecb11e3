import { NAMED_BY, PLACEMENT, POINTING_BY, type ValuePlace } from '../../model/tables/lookups.js';
import type { Search } from '../../wapi/batching/read.js';
import { badInput } from '../../wapi/gateway-error.js';
import { type JsonObject, textOf } from '../../wapi/json.js';
import { neededFields } from '../reads/return-fields.js';
import type { Row } from '../reads/row.js';
import type { Selection } from '../reads/selection.js';
import type { RunningOperation } from '../running-operation.js';
import { spellingsOf } from '../text/dns-names.js';
import { normalizeText } from '../text/normalize-text.js';
import { findHeld, readableHolders, viewTerm, withoutRepeats } from './holders.js';

const MAX_NAME_LENGTH = 253;

/** What has a DNS name, and what points at it. Each part is read only if it is selected. */
export class NameLookup {
  readonly name: string;
  private readonly within: Search;

  constructor(
    private readonly operation: RunningOperation,
    args: JsonObject,
  ) {
    this.name = normalizeText(textOf(args.name) ?? '', 'dnsName');
    if (this.name === '' || this.name.length > MAX_NAME_LENGTH) {
      throw badInput(
        `"name" must be a full DNS name of up to ${MAX_NAME_LENGTH} characters, as in "www.example.com".`,
      );
    }
    this.within = viewTerm(PLACEMENT.dnsView, 'view', args.view);
  }

  records(selection: Selection): Promise<Row[]> {
    return this.find(NAMED_BY, selection);
  }

  pointedAtBy(selection: Selection): Promise<Row[]> {
    return this.find(POINTING_BY, selection);
  }

  private async find(places: readonly ValuePlace[], selection: Selection): Promise<Row[]> {
    const { operation, within } = this;
    const spellings = spellingsOf(this.name);
    const found = readableHolders(operation, places).map((holder) => {
      const fields = neededFields(operation.model, holder.object, selection);
      return findHeld(operation, holder, spellings, within, fields);
    });
    return withoutRepeats((await Promise.all(found)).flat());
  }
}
