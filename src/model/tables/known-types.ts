import { rowsOf } from './rows.js';

/**
 * The object types that Infoblox has published, from WAPI 2.7 to 2.13.7, each with the description
 * that is used where `_schema` has no `doc`. Their GraphQL names are kept for them on every grid, so
 * a type may be added here only if its name is free. The gateway serves unlisted types all the same.
 */
export const KNOWN_TYPES: ReadonlyMap<string, string> = rowsOf(`
  ad_auth_service Active Directory domain controllers that check administrators' logins.
  admingroup A group of administrators, with the rights and access methods that they share.
  adminrole A named set of permissions that groups of administrators can be given.
  adminuser An administrator's account.
  allendpoints A summary of one endpoint, of any kind, to which the grid sends notifications.
  allnsgroup A summary of one name server group of any kind.
  allrecords A summary of one record of any type in a zone. Search it by zone.
  allrpzrecords A summary of one rule of any kind in a response policy zone.
  approvalworkflow Which group must approve the changes of another group.
  authpolicy The services that check administrators' logins, in the order in which they are tried.
  awsrte53taskgroup Tasks that copy DNS data from Amazon Route 53.
  awsuser The credentials with which the grid reaches an AWS account.
  bfdtemplate Timers for Bidirectional Forwarding Detection, which anycast routing uses.
  bulkhost Generated host names for a whole run of addresses.
  bulkhostnametemplate The pattern from which a bulk host's names are made.
  cacertificate A certificate authority that the grid trusts.
  capacityreport How many objects a member holds, and how many it can. Search it by the member's name.
  captiveportal A member's web page on which DHCP clients register.
  certificate:authservice How administrators log in with client certificates.
  ciscoise:endpoint A Cisco ISE server with which the grid exchanges data on clients.
  csvimporttask The progress and outcome of a CSV import.
  datacollectioncluster The registration of Data Connector machines with the grid.
  db_objects An object that changed after a given point in the grid's history.
  dbsnapshot A saved state of the grid's database, to which it can be rolled back.
  ddns:principalcluster Kerberos principals that may change each other's dynamic DNS records.
  ddns:principalcluster:group A group of clusters of Kerberos principals for dynamic DNS.
  deleted_objects What the change feed keeps of a deleted object.
  dhcp:statistics How many DHCP addresses are in use in one network, range or member.
  dhcpfailover A pair of DHCP servers that serve the same ranges and stand in for each other.
  dhcpoptiondefinition The name, number and data type of an IPv4 DHCP option.
  dhcpoptionspace A named set of IPv4 DHCP options, usually one vendor's.
  discovery The functions that control network discovery.
  discovery:credentialgroup A named set of credentials with which discovery logs in to devices.
  discovery:device A router, switch or other device that discovery has found.
  discovery:devicecomponent A part of a discovered device, such as a module or a power supply.
  discovery:deviceinterface A port of a discovered device.
  discovery:deviceneighbor A device that is connected to a port of a discovered device.
  discovery:devicesupportbundle A package that lets discovery work with more models of device.
  discovery:diagnostictask A test of whether discovery can reach one address.
  discovery:gridproperties The discovery settings that members inherit.
  discovery:memberproperties The discovery settings of one member.
  discovery:sdnnetwork A software-defined network that discovery has found.
  discovery:status How far discovery has got with one device.
  discovery:vrf A routing instance (VRF) on a discovered device.
  discoverytask The running or scheduled scan for the addresses in use.
  distributionschedule When new software is copied to the members, ahead of an upgrade.
  dns64group Which clients get IPv6 answers made from IPv4 records, and under which prefix.
  dtc The functions that control DNS traffic control as a whole.
  dtc:allrecords A summary of one record of any type of a traffic control server.
  dtc:certificate A client certificate for traffic control's health checks.
  dtc:lbdn A name whose answers traffic control picks from pools.
  dtc:monitor A summary of one health check of any kind.
  dtc:monitor:http A health check that sends an HTTP or HTTPS request.
  dtc:monitor:icmp A health check that sends a ping.
  dtc:monitor:pdp A health check that sends a GTP echo to a mobile network's gateway.
  dtc:monitor:sip A health check that sends a SIP request.
  dtc:monitor:snmp A health check that reads SNMP values.
  dtc:monitor:tcp A health check that opens a TCP connection.
  dtc:object A summary of one traffic control name, pool or server, with its health.
  dtc:pool A group of traffic control servers, with a way to balance between them.
  dtc:record:a An IPv4 address with which traffic control answers for a server.
  dtc:record:aaaa An IPv6 address with which traffic control answers for a server.
  dtc:record:cname A name with which traffic control answers for a server.
  dtc:record:naptr A NAPTR record with which traffic control answers for a server.
  dtc:record:srv An SRV record with which traffic control answers for a server.
  dtc:server A destination to which traffic control can send clients.
  dtc:topology Rules that pick a pool or a server by where the client is.
  dtc:topology:label A place, such as a country or a city, that topology rules can name.
  dtc:topology:rule One rule of a topology: the clients that it covers, and where they are sent.
  dxl:endpoint A Data Exchange Layer broker to which the grid sends notifications.
  extensibleattributedef The name and type of an attribute that objects can carry.
  federatedrealms An address realm that the grid shares with Infoblox's cloud IPAM.
  fedipamop The functions of address management that is shared with Infoblox's cloud.
  fileop The functions that move files to and from the grid.
  filterfingerprint A DHCP filter that matches clients by their kind of device.
  filtermac A DHCP filter that matches clients by a list of MAC addresses.
  filternac A DHCP filter that matches clients by the verdict of network access control.
  filteroption A DHCP filter that matches IPv4 clients by the options that they send.
  filterrelayagent A DHCP filter that matches clients by the relay through which they come.
  fingerprint The DHCP options by which a kind of device is recognised.
  fixedaddress An IPv4 address kept for one DHCP client, or reserved for none.
  fixedaddresstemplate Settings from which IPv4 fixed addresses are made.
  ftpuser An account of the grid's FTP service.
  gmcgroup Members that rejoin together when a candidate is promoted to Grid Master.
  gmcschedule When groups of members rejoin after a candidate is promoted to Grid Master.
  grid The settings of the whole grid.
  grid:cloudapi The cloud API settings of the whole grid.
  grid:cloudapi:cloudstatistics How many tenants, machines and addresses the cloud API manages.
  grid:cloudapi:tenant A tenant of a cloud platform, with the objects made for it.
  grid:cloudapi:vm A virtual machine that a cloud platform has reported.
  grid:cloudapi:vmaddress One address of a virtual machine that a cloud platform has reported.
  grid:dashboard The thresholds at which the grid's dashboard warns of security events.
  grid:dhcpproperties The DHCP settings that members, networks and ranges inherit.
  grid:dns The DNS settings that members and zones inherit.
  grid:filedistribution The settings of the TFTP, FTP and HTTP file services that members inherit.
  grid:license_pool Licences of one kind that can be assigned to virtual members.
  grid:license_pool_container The holder of the grid's licence pools.
  grid:maxminddbinfo The version of the location database that traffic control uses.
  grid:member:cloudapi The cloud API settings of one member.
  grid:servicerestart:group Members whose services are restarted together.
  grid:servicerestart:group:order The order in which groups of members are restarted.
  grid:servicerestart:request A restart that one service of one member needs or is going through.
  grid:servicerestart:request:changedobject A change that takes effect at the next restart.
  grid:servicerestart:status How many restarts are needed, under way, done or failed.
  grid:threatanalytics The grid's settings for detecting DNS tunnels, in older versions.
  grid:threatinsight The grid's settings for detecting DNS tunnels.
  grid:threatprotection The settings against attacks on DNS that members inherit.
  grid:x509certificate A certificate that the grid holds.
  hostnamerewritepolicy Which characters of a DHCP client's name are replaced before it enters DNS.
  hsm:allgroups The list of all groups of hardware security modules.
  hsm:entrustnshieldgroup Entrust nShield modules that hold DNSSEC keys.
  hsm:safenetgroup SafeNet modules that hold DNSSEC keys.
  hsm:thalesgroup Thales modules that hold DNSSEC keys.
  hsm:thaleslunagroup Thales Luna modules that hold DNSSEC keys.
  ipam:statistics How full one network or container is. Search it by network.
  ipv4address What is known of one IPv4 address, used or not. Search it by address or network.
  ipv6address What is known of one IPv6 address in use. Search it by address or network.
  ipv6dhcpoptiondefinition The name, number and data type of an IPv6 DHCP option.
  ipv6dhcpoptionspace A named set of IPv6 DHCP options, usually one vendor's.
  ipv6filteroption A DHCP filter that matches IPv6 clients by the options that they send.
  ipv6fixedaddress An IPv6 address kept for one DHCP client.
  ipv6fixedaddresstemplate Settings from which IPv6 fixed addresses are made.
  ipv6network An IPv6 subnet.
  ipv6networkcontainer A block of IPv6 space that holds networks.
  ipv6networktemplate Settings from which IPv6 networks are made.
  ipv6range A run of IPv6 addresses for DHCP to hand out.
  ipv6rangetemplate Settings from which IPv6 ranges are made.
  ipv6sharednetwork IPv6 networks on one link, which DHCP serves as one.
  kerberoskey A Kerberos key with which dynamic DNS updates are signed.
  ldap_auth_service LDAP servers that check administrators' logins.
  lease An address that DHCP has handed to a client.
  license:gridwide A licence that covers the whole grid.
  localuser:authservice The check of logins against the grid's own accounts.
  macfilteraddress One MAC address in the list of a MAC filter.
  mastergrid The master grid that this grid has joined, where several are managed as one.
  member An appliance of the grid.
  member:dhcpproperties The DHCP settings of one member.
  member:dns The DNS settings of one member.
  member:filedistribution The settings of one member's TFTP, FTP and HTTP file services.
  member:license A licence of one member.
  member:parentalcontrol Whether one member runs subscriber services.
  member:threatanalytics One member's detection of DNS tunnels, in older versions.
  member:threatinsight One member's detection of DNS tunnels.
  member:threatprotection One member's settings against attacks on DNS.
  memberdfp How one member forwards queries to Infoblox's cloud resolver.
  msserver A Microsoft server whose DNS or DHCP the grid manages.
  msserver:adsites:domain An Active Directory domain whose sites the grid manages.
  msserver:adsites:site An Active Directory site, with its networks.
  msserver:dhcp The DHCP settings of a managed Microsoft server.
  msserver:dns The DNS settings of a managed Microsoft server.
  mssuperscope Ranges of a Microsoft DHCP server that are managed as one.
  namedacl An access list with a name, which other access lists can include.
  natgroup Members on the same side of an address translator.
  network An IPv4 subnet.
  network_discovery The functions that clear what discovery has found.
  networkcontainer A block of IPv4 space that holds networks.
  networktemplate Settings from which IPv4 networks are made.
  networkuser A user who was seen logged in at an address.
  networkview An address space of its own. The same network can exist once in each.
  notification:rest:endpoint A web service to which the grid sends notifications.
  notification:rest:template What the grid sends to an endpoint when an event occurs.
  notification:rule Which events are sent to which endpoint.
  nsgroup The primary and secondary servers that several zones share.
  nsgroup:delegation The servers that several delegated zones share.
  nsgroup:forwardingmember The members that forward queries for several forward zones.
  nsgroup:forwardstubserver The outside servers that several forward or stub zones share.
  nsgroup:stubmember The members that serve several stub zones.
  orderedranges The order in which DHCP uses the ranges of one network.
  orderedresponsepolicyzones The order in which one view applies its response policy zones.
  outbound:cloudclient How the grid fetches security events from Infoblox's cloud.
  parentalcontrol:avp A RADIUS attribute that subscriber services read.
  parentalcontrol:blockingpolicy A named choice of what is blocked for a subscriber.
  parentalcontrol:subscriber The subscriber services settings of the whole grid.
  parentalcontrol:subscriberrecord One subscriber's address and policies.
  parentalcontrol:subscribersite Members and gateways that serve one group of subscribers.
  permission What a group or role may do with some objects.
  pxgrid:endpoint A Cisco pxGrid server with which the grid exchanges data on clients.
  radius:authservice RADIUS servers that check administrators' logins.
  range A run of IPv4 addresses for DHCP to hand out, or reserved when no member serves it.
  rangetemplate Settings from which IPv4 ranges are made.
  record:a A DNS record that gives a name an IPv4 address.
  record:aaaa A DNS record that gives a name an IPv6 address.
  record:alias A DNS record that answers with another name's records of one type, also at a zone's top.
  record:caa A DNS record that says who may issue certificates for a name.
  record:cname A DNS record that makes one name stand for another.
  record:dhcid A DNS record that tells which DHCP client a name belongs to.
  record:dname A DNS record that maps all names below one name to another domain.
  record:dnskey A DNS record that holds a public key of a signed zone.
  record:ds A DNS record that vouches for the key of a signed zone below this one.
  record:dtclbdn The entry in a zone for a name that traffic control answers. Search it by zone.
  record:host A name with its addresses, from which the grid makes DNS and DHCP entries.
  record:host_ipv4addr One IPv4 address of a host.
  record:host_ipv6addr One IPv6 address of a host.
  record:https A DNS record that says where and how a name's HTTPS service is reached.
  record:mx A DNS record that names a mail server.
  record:naptr A DNS record that rewrites a name into a service's address, as for SIP.
  record:ns A DNS record that names a server of a zone.
  record:nsec A DNS record of a signed zone that proves that no name lies between two others.
  record:nsec3 A DNS record of a signed zone that proves a name's absence by hashes.
  record:nsec3param A DNS record that says how a signed zone hashes its names.
  record:ptr A DNS record that leads from an address back to a name.
  record:rpz:a A policy rule that answers a name with another IPv4 address.
  record:rpz:a:ipaddress A policy rule that replaces IPv4 addresses in answers.
  record:rpz:aaaa A policy rule that answers a name with another IPv6 address.
  record:rpz:aaaa:ipaddress A policy rule that replaces IPv6 addresses in answers.
  record:rpz:cname A policy rule that blocks a name, lets it pass, or answers with another name.
  record:rpz:cname:clientipaddress A policy rule that blocks some clients, or lets them pass.
  record:rpz:cname:clientipaddressdn A policy rule that answers some clients with another name.
  record:rpz:cname:ipaddress A policy rule that blocks answers with some addresses, or lets them pass.
  record:rpz:cname:ipaddressdn A policy rule that replaces answers with some addresses by a name.
  record:rpz:https A policy rule that answers a name with another HTTPS record.
  record:rpz:mx A policy rule that answers a name with another mail server.
  record:rpz:naptr A policy rule that answers a name with another NAPTR record.
  record:rpz:ptr A policy rule that answers an address with another name.
  record:rpz:srv A policy rule that answers a name with another SRV record.
  record:rpz:svcb A policy rule that answers a name with another SVCB record.
  record:rpz:txt A policy rule that answers a name with another text.
  record:rrsig A DNS record that holds the signature of other records.
  record:srv A DNS record that says where a service runs.
  record:svcb A DNS record that says where and how a service is reached.
  record:tlsa A DNS record that says which certificate a TLS service has.
  record:txt A DNS record that holds text.
  record:unknown A DNS record of a type for which the grid has no object of its own.
  recordnamepolicy The pattern that the names of records must fit.
  restartservicestatus Whether one member's services need a restart.
  rir A regional internet registry to which the grid reports networks.
  rir:organization An organisation as a regional internet registry knows it.
  roaminghost A DHCP client that gets the same options in whichever network it appears.
  ruleset Patterns of names that are blocked, or redirected when they do not exist.
  saml:authservice A SAML identity provider that checks administrators' logins.
  scavengingtask One search for DNS records that are no longer used.
  scheduledtask A change that waits for its time or for approval.
  search The grid's global search, over all types.
  sharednetwork IPv4 networks on one link, which DHCP serves as one.
  sharedrecord:a An A record that appears in every zone that uses its group.
  sharedrecord:aaaa An AAAA record that appears in every zone that uses its group.
  sharedrecord:cname A CNAME record that appears in every zone that uses its group.
  sharedrecord:mx An MX record that appears in every zone that uses its group.
  sharedrecord:srv An SRV record that appears in every zone that uses its group.
  sharedrecord:txt A TXT record that appears in every zone that uses its group.
  sharedrecordgroup Records that are kept once and appear in several zones.
  smartfolder:children An object or a group in a smart folder.
  smartfolder:global A saved search that all administrators can use.
  smartfolder:personal A saved search of one administrator.
  snmpuser An SNMPv3 account.
  superhost The DNS records and DHCP addresses of one device, managed together.
  superhostchild A summary of one record or address of a super host.
  syslog:endpoint Syslog servers to which the grid sends notifications.
  tacacsplus:authservice TACACS+ servers that check administrators' logins.
  taxii One member's service for receiving threat data by TAXII.
  tftpfiledir A file or a folder of the TFTP, FTP and HTTP file services.
  threatanalytics:moduleset A version of the modules that detect DNS tunnels, in older versions.
  threatanalytics:whitelist A domain that is never taken for a DNS tunnel, in older versions.
  threatinsight:allowlist A domain that is never taken for a DNS tunnel.
  threatinsight:cloudclient How the grid fetches domains to block from Infoblox's cloud.
  threatinsight:insight_allowlist The version of Infoblox's own list of domains that are no tunnels.
  threatinsight:moduleset A version of the modules that detect DNS tunnels.
  threatprotection:grid:rule A rule against attacks on DNS, as the whole grid has it.
  threatprotection:profile Settings against attacks on DNS that several members share.
  threatprotection:profile:rule A rule against attacks on DNS, as one profile has it.
  threatprotection:rule A rule against attacks on DNS, as one member has it.
  threatprotection:rulecategory A group of rules against one kind of attack.
  threatprotection:ruleset A version of the rules against attacks on DNS.
  threatprotection:ruletemplate A pattern from which your own rules against attacks are made.
  threatprotection:statistics How many attacks the grid or a member has seen.
  upgradegroup Members that are upgraded together.
  upgradeschedule When each group of members is upgraded.
  upgradestatus How far an upgrade of the grid, a group or a member has got.
  userprofile The settings of the account that is logged in.
  vdiscoverytask A job that finds the virtual machines of a cloud or a hypervisor.
  view A set of zones shown to some clients. The same name can exist once in each.
  vlan A VLAN, with its number and the networks that are assigned to it.
  vlanrange A run of VLAN numbers inside a VLAN view.
  vlanview A space of VLAN numbers of its own. The same number can exist once in each.
  zone_auth A DNS zone for which the grid is authoritative.
  zone_auth_discrepancy A difference between a zone's servers and those that its parent names.
  zone_delegated A part of a zone that other servers answer for.
  zone_forward A zone whose queries the grid passes to other servers.
  zone_rp A set of rules that block or rewrite DNS answers.
  zone_stub A zone of which the grid keeps only the servers' names.
`);
