import type { TextFormat } from '../../model/model.js';
import { badInput } from '../../wapi/gateway-error.js';
import {
  isCidr,
  normalizeCidr,
  normalizeIp,
  normalizeLooseAddress,
  normalizeMac,
  quoted,
} from './addresses.js';
import {
  classlessZoneOctets,
  normalizeDnsName,
  normalizeZone,
  zoneFqdnOf,
  zoneNameOf,
} from './dns-names.js';

const NORMALIZERS: Readonly<Record<TextFormat, (text: string) => string>> = {
  dnsName: normalizeDnsName,
  zoneName: normalizeZoneName,
  zoneFqdn: normalizeZoneFqdn,
  ip: normalizeIp,
  // "/" is the container of a top-level network.
  cidr: (text) => (text === '/' ? text : normalizeCidr(text)),
  looseAddress: normalizeLooseAddress,
  mac: normalizeMac,
  keyword: (text) => text.trim().toUpperCase(),
  freeText: (text) => text,
};

/** Text as people type it, in the one form that the grid holds. An empty text clears a field. */
export function normalizeText(text: string, format: TextFormat | undefined): string {
  if (!text.isWellFormed()) {
    throw badInput(`${quoted(text)} holds half of a Unicode character.`);
  }
  return format === undefined || text === '' ? text : NORMALIZERS[format](text);
}

function normalizeZoneFqdn(text: string): string {
  const fqdn = zoneFqdnOf(normalizeZone(text));
  const octets = classlessZoneOctets(fqdn);
  if (octets === undefined) return fqdn;
  throw badInput(
    `The name ${quoted(fqdn)} does not tell which addresses the classless zone covers; give its CIDR, as in "${octets}.128/25".`,
  );
}

function normalizeZoneName(text: string): string {
  const zone = normalizeZone(text);
  const name = zoneNameOf(zone);
  if (isCidr(zone) && zoneFqdnOf(name) !== zone) {
    throw badInput(
      `The records of the classless zone "${zone}" name it by its prefix, as in "PREFIX.${name}"; give that name, or ask the zone for its records.`,
    );
  }
  return name;
}
