import { rowsOf } from '../rows.js';

/** The fields of network views, networks, ranges, fixed addresses, leases and addresses. */
export const ADDRESS_FIELDS = rowsOf(`
  associated_dns_views The names of the DNS views in this network view.
  associated_members The members that serve its networks.
  ddns_dns_view The DNS view that DHCP updates.
  ddns_zone_primaries The primary server that DHCP updates, for each zone with several.
  internal_forward_zones The grid's own zones that DHCP updates.
  remote_forward_zones The forward zones outside the grid that DHCP updates.
  remote_reverse_zones The reverse zones outside the grid that DHCP updates.

  network.ipv4addr The network's address, without its prefix length.
  network.netmask The prefix length, as in 24.
  network.member A member that serves DHCP for the network.
  network.members,ipv6network.members The servers that serve DHCP for the network.
  *network.template,*range.template,*fixedaddress.template The name of a template to make it from.
  network The network, as a CIDR.
  network_container The CIDR of the enclosing container, or "/" at the top.
  contains_address An address inside the network.
  auto_create_reversezone Whether its reverse zone is made with it.
  cloud_shared Whether it is shared between cloud tenants.
  conflict_count How many of its addresses are in conflict.
  delete_reason Why it is deleted, for the internet registry.
  ipam_email_addresses Who is mailed when it fills up.
  ipam_threshold_settings How full it is when that warning starts and ends, in percent.
  ipam_trap_settings Whether that warning goes by mail and by SNMP.
  last_rir_registration_update_sent When the internet registry was last told of it.
  last_rir_registration_update_status What came of that.
  remove_subnets Whether the networks in it are deleted too.
  rir The internet registry that it is registered with.
  rir_organization The organisation that it is registered to.
  rir_registration_action What the internet registry is asked to do.
  rir_registration_status Whether it is registered.
  send_rir_request Whether the write is reported to the internet registry.
  unmanaged Whether discovery found it, and nobody has taken it over.
  unmanaged_count How many of its addresses are known to discovery alone.
  *networkcontainer.utilization The share of its space that networks take.
  utilization The share of its addresses that are in use.
  utilization_update When \`utilization\` was worked out.
  vlans The VLANs that it is assigned to.
  vlanlink.id The VLAN's number. It is no id in GraphQL's sense, and can repeat.
  vlanlink.name The VLAN's name.
  vlanlink.vlan The VLAN itself.
  zone_associations The zones whose records may use its addresses.

  options The DHCP options that are set on it.
  dhcpoption.name The option's name, as in \`routers\`.
  dhcpoption.num The option's number, as in 3.
  dhcpoption.value The value as text, with commas between several.
  dhcpoption.vendor_class The option space: \`DHCP\` for the standard options.
  dhcpoption.use_option Whether it is in force. Only a few options, such as \`routers\`, take this flag.
  always_update_dns Whether DHCP updates DNS even for clients that would do it themselves.
  authority Whether DHCP refuses requests for addresses that do not belong here.
  bootfile The file from which a client boots.
  bootserver The name of the server that has the boot file.
  ddns_domainname The domain under which DHCP registers clients.
  ddns_enable_option_fqdn Whether DHCPv6 takes a client's name from its FQDN option.
  ddns_generate_hostname Whether DHCP makes up a name for a client that sends none.
  ddns_hostname The name under which DHCP registers the client.
  ddns_server_always_updates Whether DHCP updates DNS whatever the client asks for.
  ddns_ttl The TTL of the records that DHCP registers.
  ddns_update_fixed_addresses Whether fixed addresses are registered in DNS too.
  ddns_use_option81 Whether DHCP takes a client's name from option 81.
  deny_bootp Whether BOOTP requests are refused.
  dhcp_utilization The share of its DHCP addresses that are in use.
  dhcp_utilization_status How that share stands to the water marks.
  ipv6*.domain_name,record:host_ipv6addr.domain_name The domain that DHCP gives to clients.
  domain_name_servers The DNS servers that DHCP gives to clients.
  dynamic_hosts How many addresses are leased.
  email_list Who is mailed when a water mark is passed.
  enable_ddns Whether DHCP registers clients in DNS.
  enable_dhcp_thresholds Whether the water marks are watched.
  enable_email_warnings Whether passing a water mark is reported by mail.
  enable_ifmap_publishing Whether leases are published to an IF-MAP server.
  enable_pxe_lease_time Whether \`pxeLeaseTime\` applies.
  enable_snmp_warnings Whether passing a water mark is reported by SNMP.
  high_water_mark The use of DHCP addresses above which a warning starts.
  high_water_mark_reset The use below which that warning ends.
  low_water_mark The use of DHCP addresses below which a warning starts.
  low_water_mark_reset The use above which that warning ends.
  ignore_client_requested_options,ignore_dhcp_option_list_request Whether a client gets all options, not just those it asks for.
  ignore_id Which of a client's identifiers DHCP disregards.
  ignore_mac_addresses The clients whose client identifier is disregarded.
  lease_scavenge_time How long a lease that has ended is kept, or -1 for ever.
  logic_filter_rules The filters whose options matching clients get.
  ms_options The DHCP options on a Microsoft server.
  ms_server The Microsoft server that serves it.
  nextserver The server that a client turns to next while it boots.
  preferred_lifetime How long a client may start connections from a leased address.
  pxe_lease_time The length of a lease to a client that boots from the network.
  recycle_leases Whether leases outlast the deletion of their range, until they end.
  static_hosts How many addresses are fixed.
  total_hosts How many addresses DHCP has.
  update_dns_on_lease_renewal Whether each renewal updates DNS.
  valid_lifetime How long a client may use a leased address.

  start_addr The first address.
  end_addr The last address.
  range.name,ipv6range.name,*fixedaddress.name A label, which is not a DNS name.
  range.member,ipv6range.member The member that serves it.
  range.exclude,ipv6range.exclude The parts that DHCP does not hand out.
  deny_all_clients Whether no client gets a lease.
  failover_association The name of the failover pair that serves it.
  fingerprint_filter_rules Which kinds of device may get a lease.
  is_split_scope Whether two Microsoft servers share it.
  known_clients Whether clients with a fixed address or a host elsewhere may get a lease.
  unknown_clients Whether other clients may get a lease.
  mac_filter_rules Which MAC filters let a client get a lease, or keep it from one.
  nac_filter_rules Which access control filters do so.
  option_filter_rules Which option filters do so.
  relay_agent_filter_rules Which relay filters do so.
  server_association_type What serves it. With \`NONE\`, the range is only reserved.
  split_member The Microsoft server with which it is to be shared.
  split_scope_exclusion_percent How much of it that server gets.
  ipv6_start_prefix The first prefix that is delegated.
  ipv6_end_prefix The last prefix that is delegated.
  ipv6_prefix_bits,ipv6prefix_bits The length of a delegated prefix.
  ipv6prefix The prefix that is delegated.
  ipv6*.address_type,record:host_ipv6addr.address_type Whether it is for addresses, prefixes or both.

  ipv4addr The IPv4 address.
  ipv6addr The IPv6 address.
  mac,mac_address The MAC address.
  duid,ipv6_duid The DHCPv6 client's identifier.
  agent_circuit_id The circuit by which the relay knows the client.
  agent_remote_id,lease.remote_id The remote ID by which the relay knows the client.
  client_identifier_prepend_zero Whether the client puts a zero byte before its identifier.
  dhcp_client_identifier The identifier that the client sends in option 61.
  is_invalid_mac Whether the MAC address is malformed.
  match_client By what DHCP knows the client. \`RESERVED\` keeps the address from all.

  lease.address The leased address.
  lease.billing_class The class against whose limit the lease counts.
  lease.binding_state Where the lease is in its life. Only an \`ACTIVE\` one is in use.
  lease.next_binding_state The state that follows when it ends.
  lease.client_hostname The name that the client gave for itself.
  lease.cltt When the client was last heard from.
  lease.starts When the lease began.
  lease.ends When the lease runs out.
  lease.never_starts Whether it has no start.
  lease.never_ends Whether it has no end.
  lease.hardware The client's MAC address.
  lease.fingerprint,ipv*address.fingerprint The kind of device, as its DHCP requests tell.
  lease.ipv6_iaid Which of the client's interfaces has the lease.
  lease.ipv6_preferred_lifetime How long the client may start connections from the address.
  lease.on_commit What the DHCP server runs when it grants the lease.
  lease.on_expiry What the DHCP server runs when the lease runs out.
  lease.on_release What the DHCP server runs when the client gives the lease up.
  lease.option What the relay added to the request.
  lease.protocol Whether it is an IPv4 or an IPv6 lease.
  lease.requested_options The numbers of the options that the client asked for.
  lease.served_by The address of the server that granted it.
  lease.server_host_name The name of the server that granted it.
  lease.tsfp The end that the failover peer has confirmed.
  lease.tstp The end that the failover peer was told.
  lease.uid The identifier that the client sent.
  lease.username,ipv4address.username The user who was logged in at the client.
  lease.variable The values that the DHCP server keeps with the lease.

  ip_address The address.
  ipv*address.conflict_types In what the grid's data and the device that was found differ.
  ipv*address.is_conflict Whether the grid's data and the device that was found differ.
  ipv*address.lease_state The state of its lease, if it has one.
  ipv*address.names The names that it has in DNS and DHCP.
  ipv*address.objects The objects that use the address.
  ipv*address.status \`USED\` or \`UNUSED\`.
  ipv*address.types What uses it, as in \`HOST\`, \`A\`, \`FA\` or \`LEASE\`.
  ipv*address.usage Whether \`DNS\` or \`DHCP\` uses it, or both.
`);
