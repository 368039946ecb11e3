// Adds a team's own field and mutation. With the package installed, import from 'wapi-graphql'.
import { GraphQLError } from 'graphql';
import { defineExtension } from '../../src/index.js';

/** Stands for the team's database: the open ticket of each host, by the host's name. */
const tickets = new Map([['www.example.com', 'NET-1041']]);

const FIND = 'query ($name: String!) { host(name: $name) { id } }';
const DISABLE = `mutation ($id: ID!, $comment: String!) {
  updateHost(id: $id, input: { disable: true, comment: $comment }) { id }
}`;

const extendSchema = defineExtension<{ Host: { name: string } }>((builder) => {
  builder.objectField('Host', 'ticket', (t) =>
    t.string({
      description: 'The open ticket of this host, if it has one.',
      extensions: { wapiFields: ['name'] },
      resolve: (host) => tickets.get(host.name),
    }),
  );

  builder.mutationField('retireHost', (t) =>
    t.id({
      description: 'Disables a host, and notes who did so and why.',
      args: { name: t.arg.string({ required: true }), ticket: t.arg.string({ required: true }) },
      async resolve(_root, { name, ticket }, { caller, execute }) {
        const found = await execute<{ host: { id: string } | null }>({
          query: FIND,
          variables: { name },
        });
        if (found.errors) throw found.errors[0];
        const id = found.data?.host?.id;
        if (id === undefined) {
          throw new GraphQLError(`There is no host ${name}.`, {
            extensions: { code: 'NOT_FOUND' },
          });
        }
        const comment = `Retired by ${caller.name}: ${ticket}`;
        const { errors } = await execute({ query: DISABLE, variables: { id, comment } });
        if (errors) throw errors[0];
        tickets.set(name, ticket);
        return id;
      },
    }),
  );
});

export default { extendSchema };
