import { parse, validate, type GraphQLSchema } from 'graphql';

/** The names and addresses are those of the demo's sample company. */
const EXAMPLES = [
  `# Ctrl-Enter runs; Ctrl-Space completes a word.
query FindHost {
  host(name: "www.example.com", view: "default") {
    name
    comment
    extattrs { name value }
    ipv4addrs {
      ipv4addr
      parentNetwork { network comment }
    }
    parentZone { fqdn }
  }
}
`,
  `# Two WAPI calls: networks, then their leases.
query NetworkLeases {
  networks(
    where: {
      network: {
        in: ["10.0.1.0/24", "10.0.2.0/24"]
      }
      networkView: { eq: "default" }
    }
  ) {
    nodes {
      network
      comment
      site: extattr(name: "Site") { value }
      leases(orderBy: [{ field: ADDRESS }]) {
        nodes { address hardware clientHostname }
        pageInfo { hasNextPage }
      }
    }
  }
}
`,
  `# In the demo, 10.0.1.200 is leased,
# 10.0.1.250 is a printer, and 10.0.1.5 is free.
query WhoHasAddress {
  ipv4Address(
    ipAddress: "10.0.1.80"
    networkView: "default"
  ) {
    status
    names
    macAddress
    types
    objects { __typename ref }
    parentNetwork { network comment }
  }
}
`,
  `# All that the grid has on a name and an address.
query LookUp {
  lookupName(name: "mail.example.com") {
    records { __typename ref }
    pointedAtBy {
      __typename
      ... on CnameRecord { name }
    }
  }
  lookupAddress(
    address: "10.0.1.200"
    networkView: "default"
  ) {
    network { network }
    range { startAddr endAddr }
    lease { hardware clientHostname }
  }
}
`,
  `# Filter by any field, with and, or and not.
# Utilization is in thousandths.
query BusyNetworks {
  networks(
    where: {
      network: { within: "10.0.0.0/8" }
      dhcpUtilization: { gt: 100 }
      not: { comment: { iContains: "lab" } }
    }
    orderBy: [
      { field: DHCP_UTILIZATION, direction: DESC }
    ]
    first: 5
  ) {
    totalCount
    countBy(extattr: "Site") { value count }
    nodes {
      network
      dhcpUtilization
      parentContainer { network }
    }
  }
}
`,
  `# A sorted table; offset: 10 gives its next page.
query UnownedHosts {
  hosts(
    where: {
      extattrs: [{ name: "Owner", exists: false }]
    }
    orderBy: [{ field: NAME }]
    first: 10
    offset: 0
  ) {
    totalCount
    nodes {
      name
      effectiveTtl { value }
      parentZone { fqdn }
    }
  }
}
`,
  `# Shows a new result whenever it differs,
# until you press the button again.
subscription WatchLeases {
  live(everySeconds: 2) {
    network(
      network: "10.0.1.0/24"
      networkView: "default"
    ) {
      ranges { nodes { dhcpUtilization } }
      leases(orderBy: [{ field: ADDRESS }]) {
        totalCount
        nodes { address clientHostname }
      }
    }
  }
}
`,
  `# This WRITES: it creates a host on the
# network's next free address.
mutation AllocateHost {
  createHost(
    input: {
      name: "new-server.example.com"
      view: "default"
      comment: "Made in the explorer"
      ipv4addrs: [{
        nextAvailableIp: {
          network: "10.0.1.0/24"
          networkView: "default"
        }
      }]
    }
  ) {
    id
    host {
      name
      ipv4addrs { ipv4addr }
    }
  }
}
`,
];

const FALLBACK = `# The book in the side bar lists what this gateway serves.
query Start {
  __typename
}
`;

/** Those that the schema can run: READ_ONLY and WAPI_OBJECTS each take some away. */
export function examplesFor(schema: GraphQLSchema): string[] {
  const examples = EXAMPLES.filter((example) => {
    // Validation passes a mutation where the schema has no Mutation type at all.
    const lacksRoot = /^mutation /m.test(example) && !schema.getMutationType();
    return !lacksRoot && validate(schema, parse(example)).length === 0;
  });
  return examples.length > 0 ? examples : [FALLBACK];
}
