import { rowsOf } from '../rows.js';

/** The fields of hosts, records, zones and views. */
export const DNS_FIELDS = rowsOf(`
  record:host.alias One of the host's aliases.
  record:host.ipv4addr One of the host's IPv4 addresses.
  record:host.ipv6addr One of the host's IPv6 addresses.
  record:host.mac The MAC address of one of the host's addresses.
  record:host.network A network in which the host has an address, as a CIDR.
  record:host.view The name of the DNS view, or one space for a host outside DNS.
  aliases Other names of the host.
  dns_aliases The aliases in punycode.
  configure_for_dns Whether the host appears in DNS.
  configure_for_dhcp Whether DHCP serves this address to its client.
  ipv4addrs The host's IPv4 addresses.
  ipv6addrs The host's IPv6 addresses.
  rrset_order The order in which the host's addresses are answered.
  use_dns_ea_inheritance Whether the host inherits attributes from its zone.
  use_for_ea_inheritance Whether the host inherits attributes from this address's network.
  record:host_*.host The name of the host.

  record:ptr.name The name in the reverse zone, as in \`5.1.0.10.in-addr.arpa\`.
  record:srv.name The service, the protocol and the domain, as in \`_sip._tcp.example.com\`.
  record:ns.name The name of the zone that the server serves.
  record:*.name The full DNS name.
  record:*.dns_name The name in punycode.
  dns_canonical,dns_mail_exchanger,dns_ptrdname,record:*.dns_target The target in punycode.
  canonical The name that this one stands for.
  mail_exchanger The name of the mail server.
  record:mx.preference The server with the lowest number is tried first.
  record:ns.nameserver The name of the server.
  record:ns.addresses The addresses of the server.
  record:ns.policy The host name policy that applies to the record.
  ms_delegation_name The delegation point on a Microsoft server.
  ptrdname The name that the address leads to.
  record:srv.port The port on which the service listens.
  record:srv.priority The server with the lowest number is tried first.
  record:srv.target The name of the server.
  record:srv.weight This server's share of the clients, among those of one priority.
  record:txt.text The text as the grid holds it, with no quoting added or removed.
  aws_rte53_record_info What Amazon Route 53 holds on the record.
  record:*.creator,allrecords.creator Whether a person, a dynamic update or the grid made it.
  ddns_principal The Kerberos principal that owns the record.
  ddns_protected Whether dynamic updates are kept from changing it.
  forbid_reclamation Whether scavenging must leave the record alone.
  last_queried When it was last asked for, if the grid keeps track of that.
  reclaimable Whether scavenging has found the record unused.
  remove_associated_ptr Whether the PTR record of the address is deleted too.
  shared_record_group The group that the record comes from, if it is shared.
  ttl How long resolvers may keep the answer. It applies only while \`useTtl\` is true.
  zone The name of the zone that holds it.

  allrecords.address The record's address, if it has one.
  allrecords.dtc_obscured Whether a traffic control name answers in its place.
  allrecords.name The name within the zone: \`www\`, or empty at the zone's top.
  allrecords.record The record itself, or null for a type that WAPI has no object for.
  allrecords.type The record's type.

  fqdn The full name. That of a reverse zone is a CIDR.
  zone_*.address The address of the server that serves the zone.
  zone_*.parent The name of the zone above it.
  zone_*.prefix The first label of a classless reverse zone's name.
  zone_*.locked Whether an administrator has locked the zone against changes by others.
  zone_*.locked_by The administrator who locked the zone.
  allow_active_dir The domain controllers that may update the zone.
  allow_fixed_rrset_order Whether hosts may have their addresses answered in a fixed order.
  allow_gss_tsig_for_underscore_zone Whether Kerberos-signed updates of its underscore zones are taken.
  allow_gss_tsig_zone_updates Whether Kerberos-signed updates are taken.
  allow_query Who may ask. The first entry that matches a client decides.
  allow_transfer Who may copy a zone. The first entry that matches a client decides.
  allow_update Who may send dynamic updates. The first entry that matches a client decides.
  allow_update_forwarding Whether secondaries pass dynamic updates on to the primary.
  aws_rte53_zone_info What Amazon Route 53 holds on the zone.
  copy_xfer_to_notify Whether those who may copy the zone are told of its changes.
  create_ptr_for_bulk_hosts Whether an import makes PTR records for bulk hosts.
  create_ptr_for_hosts Whether an import makes PTR records for hosts.
  create_underscore_zones Whether the subzones that Active Directory needs are made.
  ddns_force_creation_timestamp_update Whether an update that changes nothing renews a record's creation time.
  ddns_principal_group The group of principals that may change each other's records.
  ddns_principal_tracking Whether a record notes the principal that made it.
  ddns_restrict_patterns Whether dynamic updates of some names are refused.
  ddns_restrict_patterns_list The patterns of the names that dynamic updates may not change.
  ddns_restrict_protected Whether dynamic updates of protected records are refused.
  ddns_restrict_secure Whether only a record's own principal may update it.
  ddns_restrict_static Whether dynamic updates of static records are refused.
  disable_forwarding Whether queries for names below the zone are kept from the forwarders.
  display_domain The name as DNS has it, which for a reverse zone ends in \`.arpa\`.
  dns_fqdn The name in punycode.
  dns_integrity_enable Whether the zone's servers are compared with those that its parent names.
  dns_integrity_frequency The time between those comparisons.
  dns_integrity_member The member that makes those comparisons.
  dns_integrity_verbose_logging Whether those comparisons are logged in detail.
  dns_soa_email The contact address in punycode.
  dnssec_key_params How signing keys are made and replaced.
  dnssec_keys The keys that sign the zone.
  dnssec_ksk_rollover_date When the key-signing key is replaced.
  dnssec_zsk_rollover_date When the zone-signing key is replaced.
  do_host_abstraction Whether an import joins A and PTR records into hosts.
  effective_check_names_policy What happens to a name that breaks the host name policy.
  effective_record_name_policy The host name policy in force.
  external_primaries The primary servers outside the grid.
  external_secondaries The secondary servers outside the grid.
  grid_primary The members that are primary servers.
  grid_primary_shared_with_ms_parent_delegation Whether a Microsoft parent zone delegates to its primary.
  grid_secondaries The members that are secondary servers.
  import_from The address of a server from which the zone's records are imported.
  is_dnssec_enabled Whether DNSSEC is on for the zone.
  is_dnssec_signed Whether the zone is signed.
  is_multimaster Whether the zone has several primary servers.
  last_queried_acl The clients whose queries count as use of a record.
  mask_prefix The netmask prefix of a reverse zone.
  member_soa_mnames The name that each primary gives for itself in the SOA record.
  member_soa_serials The serial number that each primary has reached.
  ms_ad_integrated Whether the zone is stored in Active Directory.
  ms_allow_transfer Who may copy the zone from a Microsoft server.
  ms_allow_transfer_mode Which servers a Microsoft server lets copy the zone.
  ms_dc_ns_record_creation The domain controllers that may add NS records.
  ms_ddns_mode Which dynamic updates a Microsoft server takes.
  ms_managed The role that Microsoft servers have for the zone.
  ms_primaries The Microsoft servers that are primary.
  ms_read_only Whether the grid only reads the zone from its Microsoft server.
  ms_secondaries The Microsoft servers that are secondary.
  ms_sync_disabled Whether the exchange with its Microsoft server is switched off.
  ms_sync_master_name The Microsoft server with which the zone is kept in step.
  network_associations The networks whose addresses the zone's records are confined to.
  notify_delay How long a primary waits before it tells secondaries of a change.
  ns_group The name of the group of servers that serves the zone.
  primary_type Whether the primary is a member, an outside server or a Microsoft one.
  record_name_policy The name of the host name policy.
  records_monitored Whether the grid notes when each record was last asked for.
  remove_subzones Whether the zones below it are deleted too.
  rr_not_queried_enabled_time Since when queries of the zone's records have been noted.
  scavenging_settings How unused records are found and removed.
  set_soa_serial_number Whether the write may set \`soaSerialNumber\`.
  soa_default_ttl The TTL of records without their own. It applies only while \`useGridZoneTimer\` is true.
  soa_email The contact address in the SOA record.
  soa_expire How long a secondary answers without reaching the primary.
  soa_negative_ttl How long resolvers may remember that a name does not exist.
  soa_refresh How often a secondary asks the primary for changes.
  soa_retry How long a secondary waits after failing to reach the primary.
  soa_serial_number The serial number in the SOA record.
  srgs The shared record groups that appear in the zone.
  update_forwarding Whose dynamic updates secondaries pass on.
  use_check_names_policy Whether the host name policy applies to dynamic updates and transfers.
  use_external_primary Whether the primary is outside the grid.
  use_grid_zone_timer Whether the zone's own SOA timers apply. Despite the name, false means the grid's.
  using_srg_associations Whether any shared record group appears in the zone.
  zone_format Whether it is a forward zone, or a reverse zone for IPv4 or IPv6.
  zone_not_queried_enabled_time Since when queries of the zone have been noted.

  blacklist_action Whether a blocked name is refused or redirected.
  blacklist_log_query Whether queries for blocked names are logged.
  blacklist_redirect_addresses The addresses with which blocked names are answered.
  blacklist_redirect_ttl The TTL of those answers.
  blacklist_rulesets The rule sets that say which names are blocked.
  custom_root_name_servers The root servers to use in place of the Internet's.
  dns64_enabled Whether IPv6 answers are made from IPv4 records.
  dns64_groups The DNS64 groups that apply.
  dnssec_enabled Whether DNSSEC is on.
  dnssec_expired_signatures_enabled Whether expired signatures are accepted.
  dnssec_negative_trust_anchors The zones whose signatures are not checked.
  dnssec_trusted_keys The keys from which the check of signatures starts.
  dnssec_validation_enabled Whether the signatures of answers are checked.
  edns_udp_size The largest UDP answer that it asks other servers for.
  enable_blacklist Whether names are blocked by rule sets.
  enable_fixed_rrset_order_fqdns Whether some names are answered in a fixed order.
  enable_match_recursive_only Whether the view takes recursive queries alone.
  filter_aaaa Whether IPv6 addresses are left out of answers to IPv4 clients.
  filter_aaaa_list The clients whose answers are filtered so.
  fixed_rrset_order_fqdns The names that are answered in a fixed order.
  forward_only Whether queries go to the forwarders alone, and never to the root servers.
  view.forwarders,*:dns.forwarders The addresses to which queries for other zones are passed.
  match_clients The clients that see this view.
  match_destinations The server addresses at which this view is seen.
  max_cache_ttl The longest that an answer is kept.
  max_ncache_ttl The longest that the absence of a name is remembered.
  max_udp_size The largest UDP answer that it sends.
  nxdomain_log_query Whether redirected queries are logged.
  nxdomain_redirect Whether names that do not exist are answered with an address.
  nxdomain_redirect_addresses The IPv4 addresses of those answers.
  nxdomain_redirect_addresses_v6 The IPv6 addresses of those answers.
  nxdomain_redirect_ttl The TTL of those answers.
  nxdomain_rulesets The rule sets that say which names are redirected.
  recursion Whether it looks up names of other zones for its clients.
  response_rate_limiting The limit on equal answers to one client.
  root_name_server_type Whether the Internet's root servers are used, or custom ones.
  rpz_drop_ip_rule_enabled Whether policy rules for very large networks are ignored.
  rpz_drop_ip_rule_min_prefix_length_ipv4 The shortest IPv4 prefix that such a rule may have.
  rpz_drop_ip_rule_min_prefix_length_ipv6 The shortest IPv6 prefix that such a rule may have.
  rpz_qname_wait_recurse Whether a name is looked up before policy rules are applied to it.
  sortlist Which addresses come first in the answers to which clients.
`);
