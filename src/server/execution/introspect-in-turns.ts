import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  execute,
  isObjectType,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';

/** How much is done before other requests get a turn: a few milliseconds of work. */
const MEMBERS_A_TURN = 150;

/** Gives a value once the members that came before it have had their turns. */
type Schedule = <Value>(value: Value, members: number) => Promise<Value>;

/**
 * `__schema.types` lists the values of the schema's type map, and graphql-js waits for an entry
 * that is a promise. So it is shown a schema whose types arrive a few at a time.
 */
export async function executeInTurns(args: ExecutionArgs): Promise<ExecutionResult> {
  const { schema } = args;
  const getTypeMap = (): Record<string, Promise<GraphQLNamedType>> => {
    const schedule = createSchedule();
    const entries = Object.values(schema.getTypeMap()).map((type) => {
      const members = membersOf(type);
      const isWide = members > MEMBERS_A_TURN && isObjectType(type);
      return [
        type.name,
        isWide ? schedule(slowType(type, schedule), 1) : schedule(type, members),
      ] as const;
    });
    return Object.fromEntries(entries);
  };
  const slowed = new Proxy<GraphQLSchema>(schema, {
    get(target, name): unknown {
      if (name === 'getTypeMap') return getTypeMap;
      return name === 'getType' ? target.getType.bind(target) : Reflect.get(target, name);
    },
  });
  return execute({ ...args, schema: slowed });
}

/** `Mutation` alone has thousands of fields, so those of a wide type arrive in turns too. */
function slowType(type: GraphQLObjectType, schedule: Schedule): GraphQLObjectType {
  const getFields = (): Record<string, unknown> =>
    Object.fromEntries(
      Object.values(type.getFields()).map((field) => [
        field.name,
        // graphql-js leaves out deprecated fields before it waits for any.
        typeof field.deprecationReason === 'string'
          ? field
          : schedule(field, 1 + field.args.length),
      ]),
    );
  return new Proxy(type, {
    get: (target, name): unknown => (name === 'getFields' ? getFields : Reflect.get(target, name)),
  });
}

function membersOf(type: GraphQLNamedType): number {
  if ('getValues' in type) return 1 + type.getValues().length;
  if (!isObjectType(type))
    return 'getFields' in type ? 1 + Object.keys(type.getFields()).length : 1;
  return Object.values(type.getFields()).reduce((sum, { args }) => sum + 1 + args.length, 1);
}

function createSchedule(): Schedule {
  let turn = Promise.resolve();
  let waiting = 0;
  return (value, members) => {
    if ((waiting += members) > MEMBERS_A_TURN) {
      turn = turn.then(() => nextTurn());
      waiting = 0;
    }
    return turn.then(() => value);
  };
}
