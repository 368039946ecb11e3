import type { FunctionModel, ObjectModel } from '../../model/model.js';
import { LOOKING_FUNCTIONS } from '../../model/tables/quirks.js';
import { objectOf } from '../../wapi/json.js';
import { authorizeFunction } from '../authorize-function.js';
import { decodeFields } from '../reads/row.js';
import { encodeFields } from './encode-input.js';
import { findTarget, targetLocks } from './target.js';
import { fieldOutput, type Write } from './write.js';

export function functionWrite(
  object: ObjectModel,
  { wapiName, input, output }: FunctionModel,
): Write {
  const { wapiType } = object;
  const onlyLooks = LOOKING_FUNCTIONS.has(wapiName);
  return {
    wapiType,
    obstacleToAtomic: () =>
      onlyLooks ? undefined : 'the grid cannot be relied on to undo a function',
    async plan(context, args) {
      const { model, options } = context.operation;
      const encoding = { context, isUpdate: false, allocations: [] };
      const data = encodeFields(input, objectOf(args.input), encoding);
      authorizeFunction(model, options.access, wapiType, wapiName, data);
      // A type without objects, such as `fileop`, is called by its name.
      const found = object.readable ? await findTarget(context, object, args) : undefined;
      const target = found?.id ?? wapiType;
      const runsInDryRun = onlyLooks && !context.isPlaceholder(target);
      return {
        calls: [
          { method: 'POST', wapiType, target, data, options: { _function: wapiName }, onlyLooks },
        ],
        ...(found && !onlyLooks && { locks: targetLocks(object, found, false) }),
        runsInDryRun,
        output(name, index) {
          const field = fieldOutput(output.fields, name, index);
          return field && { call: 0, path: field.path };
        },
        foresee: () => [{}],
        toPayload: ([answer]) =>
          Object.assign(decodeFields(output, objectOf(answer)), {
            ok: runsInDryRun || !context.isDryRun,
          }),
      };
    },
  };
}
