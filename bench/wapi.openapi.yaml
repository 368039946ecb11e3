# The part of WAPI that the benchmark uses, for GraphQL Mesh. Links are its way to add relations.
openapi: 3.0.3
info: { title: WAPI, version: '2.13.7' }
paths:
  /network:
    get:
      operationId: networks
      parameters:
        - $ref: '#/components/parameters/network'
        - $ref: '#/components/parameters/networkView'
        - $ref: '#/components/parameters/fields'
        - $ref: '#/components/parameters/most'
      responses:
        '200':
          description: Networks
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Network' } }
          links:
            leases:
              operationId: leases
              parameters:
                network: $response.body#/network
                network_view: $response.body#/network_view
                _return_fields: address,hardware,client_hostname
            ranges:
              operationId: ranges
              parameters:
                network: $response.body#/network
                network_view: $response.body#/network_view
                _return_fields: start_addr,end_addr
            fixedAddresses:
              operationId: fixedAddresses
              parameters:
                network: $response.body#/network
                network_view: $response.body#/network_view
                _return_fields: ipv4addr,mac,name
  /lease:
    get:
      operationId: leases
      parameters: &inNetwork
        - $ref: '#/components/parameters/network'
        - $ref: '#/components/parameters/networkView'
        - $ref: '#/components/parameters/fields'
      responses:
        '200':
          description: Leases
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Lease' } }
  /range:
    get:
      operationId: ranges
      parameters: *inNetwork
      responses:
        '200':
          description: Ranges
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Range' } }
  /fixedaddress:
    get:
      operationId: fixedAddresses
      parameters: *inNetwork
      responses:
        '200':
          description: Fixed addresses
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/FixedAddress' } }
  /zone_auth:
    get:
      operationId: zones
      parameters:
        - { name: fqdn, in: query, schema: { type: string } }
        - { name: view, in: query, schema: { type: string } }
        - $ref: '#/components/parameters/fields'
      responses:
        '200':
          description: Zones
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Zone' } }
  /record%3Ahost:
    get:
      operationId: hosts
      parameters:
        - $ref: '#/components/parameters/fields'
        - $ref: '#/components/parameters/most'
      responses:
        '200':
          description: Hosts
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Host' } }
          links:
            parentZones:
              operationId: zones
              parameters:
                fqdn: $response.body#/zone
                view: $response.body#/view
                _return_fields: fqdn,comment
            parentNetworks:
              operationId: networks
              parameters:
                network: $response.body#/ipv4addrs/0/network
                network_view: $response.body#/ipv4addrs/0/network_view
                _return_fields: network,comment
    post:
      operationId: createHost
      parameters:
        - $ref: '#/components/parameters/fields'
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Host' }
      responses:
        '201':
          description: The new host
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Host' }
components:
  parameters:
    network: { name: network, in: query, schema: { type: string } }
    networkView: { name: network_view, in: query, schema: { type: string } }
    fields: { name: _return_fields, in: query, schema: { type: string } }
    most: { name: _max_results, in: query, schema: { type: integer } }
  schemas:
    Network:
      type: object
      properties:
        network: &text { type: string }
        network_view: *text
        comment: *text
    Lease:
      type: object
      properties: { address: *text, hardware: *text, client_hostname: *text }
    Range:
      type: object
      properties: { start_addr: *text, end_addr: *text }
    FixedAddress:
      type: object
      properties: { ipv4addr: *text, mac: *text, name: *text }
    Zone:
      type: object
      properties: { fqdn: *text, comment: *text }
    Host:
      type: object
      properties:
        _ref: *text
        name: *text
        zone: *text
        view: *text
        ipv4addrs: { type: array, items: { $ref: '#/components/schemas/HostAddress' } }
    HostAddress:
      type: object
      properties: { ipv4addr: *text, network: *text, network_view: *text }
