import { objectsOf, show } from '../json.js';
import { FAMILIES } from '../net/address.js';
import { parseRef, refName } from '../store/ref.js';
import type { RuleBook } from './type-rules.js';

export const VLAN_RULES: RuleBook = {
  vlanview: { required: ['name', 'start_vlan_id', 'end_vlan_id'] },
  vlanrange: { required: ['name', 'vlan_view', 'start_vlan_id', 'end_vlan_id'] },
  vlan: {
    required: ['name', 'id', 'parent'],
    identify: (_context, { parent, id, name }) => ({
      key: `dns.vlan$${parseRef(show(parent)).id}.${show(id)}`,
      name: refName(show(name), show(id)),
    }),
    computed: {
      assigned_to: ({ store }, { ref }) =>
        FAMILIES.flatMap((family) => store.table(family.network).rows)
          .filter(({ data }) => objectsOf(data.vlans).some((link) => link.vlan === ref))
          .map((network) => network.ref),
    },
  },
};
